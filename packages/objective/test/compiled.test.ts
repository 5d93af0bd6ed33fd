import { seededRandom } from "@stagesat/optimizer";
import {
  BOOL,
  bitVectorSort,
  evaluator,
  FLOAT16,
  FLOAT32,
  FLOAT64,
  FLOAT128,
  floatSort,
  MODE,
  satisfies,
  TermStore,
} from "@stagesat/terms";
import { randomModel, randomValue, scaled, TermGenerator } from "@stagesat/testing";
import { describe, expect, test } from "vitest";
import { compileResidualObjective, compileUlpObjective, linearPartOf, searchSpace } from "../src/index.js";

/** Checks that the compiled `term = result` is zero at the exact value, under many models. */
function mismatches(store, term, draw, runs) {
  const result = store.variable("result", term.sort);
  const space = searchSpace(store, [store.make("=", [term, result])]);
  const objective = compileUlpObjective(space);
  const point = new BigUint64Array(space.coordinates.length);
  const wrong = [];
  for (let run = 0; run < runs; run++) {
    const model = draw();
    const value = evaluator(model, { choose: () => 0n })(term);
    space.assign(point, new Map([...model.values, [result, value]]));
    if (model.choices.size === 0 && objective.evaluate(point) !== 0)
      wrong.push([...model.values.values()].map((v) => v.toString(16)));
  }
  return wrong;
}

describe.each([FLOAT32, FLOAT64])("in every mode of $name", (sort) => {
  const indices = [sort.exponentBits, sort.significandBits];
  const other = sort === FLOAT32 ? FLOAT64 : FLOAT32;
  test.each([
    ["fp.add", [MODE, sort, sort]],
    ["fp.mul", [MODE, sort, sort]],
    ["fp.div", [MODE, sort, sort]],
    ["fp.fma", [MODE, sort, sort, sort]],
    ["fp.sqrt", [MODE, sort]],
    ["fp.rem", [sort, sort]],
    ["fp.roundToIntegral", [MODE, sort]],
    ["fp.from_float", [MODE, other], indices],
    ["fp.from_sbv", [MODE, bitVectorSort(64)], indices],
    ["fp.from_ubv", [MODE, bitVectorSort(64)], indices],
    ["fp.to_sbv", [MODE, sort], [64]],
    ["fp.to_ubv", [MODE, sort], [33]],
  ])("%s is exact", (operator, sorts, operatorIndices = []) => {
    const [store, random] = [new TermStore(), seededRandom(3)];
    const variables = sorts.map((operand, i) => store.variable(`x${i}`, operand));
    const term = store.make(operator, variables, operatorIndices);
    expect(mismatches(store, term, () => randomModel(random, variables), scaled(6000))).toEqual([]);
  });

  test("fp.fma is exact when the addend nearly cancels the product", () => {
    const [store, random] = [new TermStore(), seededRandom(4)];
    const variables = [MODE, sort, sort, sort].map((operand, i) => store.variable(`x${i}`, operand));
    const cancelling = store.make("fp.neg", [store.make("fp.mul", variables.slice(0, 3))]);
    const draw = () => {
      const model = randomModel(random, variables);
      model.values.set(
        variables[3],
        store.constant(sort, evaluator(model)(cancelling) ^ BigInt(Math.floor(random() * 3))).value,
      );
      return model;
    };
    expect(mismatches(store, store.make("fp.fma", variables), draw, scaled(6000))).toEqual([]);
  });
});

const VOCABULARIES = [
  { floats: [FLOAT32, FLOAT64], widths: [1, 7, 32, 63, 64] },
  { floats: [FLOAT16, FLOAT32, FLOAT128, floatSort(2, 5)], widths: [3, 16, 65, 128] },
];

test("compiled code agrees with the exact evaluator on random terms", () => {
  for (let seed = 0; seed < scaled(700); seed++) {
    const random = seededRandom(seed);
    const generator = new TermGenerator(random, VOCABULARIES[seed % 2]);
    const { term, text } = generator.sample(generator.anySort(), 3);
    expect(
      mismatches(generator.store, term, () => randomModel(random, generator.variables), 20),
      text,
    ).toEqual([]);
  }
});

test("S2 and S3 are zero exactly on models, and no objective is ever NaN (Lemmas 3 and 4)", async () => {
  const seen = { models: 0, others: 0 };
  for (let seed = 0; seed < scaled(300); seed++) {
    const random = seededRandom(seed, 1);
    const generator = new TermGenerator(random, VOCABULARIES[seed % 2]);
    const samples = [generator.sample(BOOL, 4), generator.sample(BOOL, 2)];
    const assertions = samples.map(({ term }) => term);
    const space = searchSpace(generator.store, assertions);
    const exact = [
      compileUlpObjective(space),
      compileUlpObjective(space, { scale: "logarithmic", disjunction: "minimum" }),
    ];
    const guide = compileResidualObjective(space, { linearPart: await linearPartOf(space) });
    const point = BigUint64Array.from(space.variables, ({ sort }) => randomValue(random, sort));
    for (let move = 0; move < 25; move++) {
      // One coordinate changes at a time, as in S3, so stale results of the incremental code would show.
      const index = Math.floor(random() * point.length);
      if (point.length > 0) point[index] = randomValue(random, space.variables[index].sort);
      const holds = satisfies(space.toModel(point), assertions);
      seen[holds ? "models" : "others"]++;
      for (const objective of exact)
        expect(objective.evaluate(point) === 0, samples.map(({ text }) => text).join("\n")).toBe(holds);
      for (const objective of [...exact, guide]) {
        expect([objective.evaluate(point), ...objective.residuals.values].every(Number.isFinite)).toBe(true);
      }
    }
  }
  expect(Math.min(seen.models, seen.others)).toBeGreaterThan(scaled(1000));
});

test("a graph of many blocks gives the same value after single moves as when compiled afresh", () => {
  const [store, random] = [new TermStore(), seededRandom(5)];
  const variables = Array.from({ length: 40 }, (_, i) => store.variable(`x${i}`, FLOAT64));
  const assertions = [];
  for (let i = 0, sum = variables[0]; i < 4000; i++) {
    sum = store.make("fp.add", [
      store.mode("RNE"),
      i % 500 ? sum : variables[0],
      variables[Math.floor(i / 100)],
    ]);
    assertions.push(store.make("fp.lt", [sum, variables[(i * 7) % 11]]));
  }
  const space = searchSpace(store, assertions);
  const objective = compileUlpObjective(space);
  const numbers = Float64Array.from(variables, random);
  const point = new BigUint64Array(numbers.buffer);
  for (let move = 0; move < 200; move++) {
    numbers[Math.floor(random() * numbers.length)] = random() - 0.5;
    objective.evaluate(point);
  }
  expect(objective.evaluate(point)).toBe(compileUlpObjective(space).evaluate(point));
});
