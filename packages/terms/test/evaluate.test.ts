import { seededRandom } from "@stagesat/optimizer";
import { printValue } from "@stagesat/smtlib";
import { askZ3, randomModel, scaled, TermGenerator } from "@stagesat/testing";
import { expect, test } from "vitest";
import * as terms from "../src/index.js";

const { emptyModel, evaluator, FLOAT16, FLOAT32, FLOAT64, FLOAT128, floatSort, TermStore } = terms;

test("the exact evaluator agrees with Z3 on every operator, format and mode", async () => {
  // Z3 rounds fp.fma wrongly in narrower formats. The tests of `softfloat` cover those.
  const vocabulary = {
    floats: [FLOAT16, FLOAT32, FLOAT64, FLOAT128, floatSort(4, 5), floatSort(5, 6), floatSort(9, 53)],
    widths: [1, 3, 8, 32, 64, 80],
  };
  const disagreements = [];
  let compared = 0;
  for (let batch = 0; batch < scaled(6); batch++) {
    const questions = [];
    for (let i = 0; i < 500; i++) {
      const random = seededRandom(batch, i);
      const generator = new TermGenerator(random, vocabulary);
      const { term, text } = generator.sample(generator.anySort(), 1 + (i % 2));
      const model = randomModel(random, generator.variables);
      const value = evaluator(model, { choose: () => 0n })(term);
      if (model.choices.size > 0) continue;
      const bindings = [...model.values].map(
        ([{ name, sort }, bits]) => `(${name} ${printValue(sort, bits)})`,
      );
      questions.push(
        `(let ((unused true) ${bindings.join(" ")}) (= ${text} ${printValue(term.sort, value)}))`,
      );
    }
    const answers = (await askZ3(questions.map((question) => `(simplify ${question})`).join("\n"))).split(
      "\n",
    );
    expect(answers).toHaveLength(questions.length);
    disagreements.push(...questions.filter((_, i) => answers[i] !== "true"));
    compared += questions.length;
  }
  expect(disagreements).toEqual([]);
  expect(compared).toBeGreaterThan(scaled(2500));
});

test("equal terms are one object, and constants fold", () => {
  const store = new TermStore();
  const x = store.variable("x", FLOAT32);
  expect(store.make("fp.neg", [x])).toBe(store.make("fp.neg", [x]));
  expect(store.make("fp.neg", [store.constant(FLOAT32, 0n)])).toBe(store.constant(FLOAT32, 0x80000000n));
  expect(store.constant(FLOAT32, 0xffc00001n)).toBe(store.constant(FLOAT32, 0x7f800001n));
});

test("an unspecified result is not folded, and is a function of its arguments that the model chooses", () => {
  const store = new TermStore();
  const [plus, minus] = [0n, 0x8000n].map((bits) => store.constant(FLOAT16, bits));
  const x = store.variable("x", FLOAT16);
  const model = emptyModel();
  expect(evaluator(model, { choose: () => 0x8000n })(store.make("fp.min", [plus, minus]))).toBe(0x8000n);
  expect(evaluator(model, { choose: () => 0n })(store.make("fp.min", [x, minus]))).toBe(0x8000n);
  expect(evaluator(model, { choose: () => 0x3c00n })(store.make("fp.min", [minus, plus]))).toBe(0n);
});

test("nothing recurses on depth", () => {
  const store = new TermStore();
  const x = store.variable("x", terms.bitVectorSort(32));
  let sum = x;
  for (let i = 0; i < 100_000; i++) sum = store.make("bvadd", [sum, x]);
  const [copy] = terms.unpackTerms(new TermStore(), terms.packTerms([sum]));
  const values = new Map(terms.variablesOf([copy]).map((variable) => [variable, 2n]));
  expect(evaluator({ values, choices: new Map() })(copy)).toBe(200_002n);
});
