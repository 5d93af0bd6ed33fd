import { seededRandom } from "@stagesat/optimizer";
import { CommandReader, printTerm, readAssertions } from "@stagesat/smtlib";
import { BOOL, emptyModel, FLOAT64, floatSort, satisfies, TermStore, variablesOf } from "@stagesat/terms";
import { findModel, scaled, TermGenerator, totalWidth } from "@stagesat/testing";
import { expect, test } from "vitest";
import { assertionsBehind, independentComponents, simplify } from "../src/index.js";

function simplified(...assertions) {
  const reader = new CommandReader();
  const declarations = ["x", "y", "z"].map((name) => `(declare-const ${name} Float16)`).join("");
  const prelude = `${declarations}(declare-const p Bool)(declare-const q Bool)(define-fun one () Float16 ((_ to_fp 5 11) RNE 1))`;
  return simplify(
    reader.store,
    readAssertions(prelude + assertions.map((text) => `(assert ${text})`).join(""), reader),
  ).facts;
}

const texts = (facts) => facts.map(({ formula }) => printTerm(formula));

test("definitions are substituted, and a cycle of them keeps one equation", () => {
  expect(texts(simplified("(= y (fp.abs x))", "(= (fp.neg z) y)", "(fp.lt x z)"))).toEqual([
    "(fp.lt x (fp.neg (fp.abs x)))",
  ]);
  expect(texts(simplified("(= x (fp.abs y))", "(= y (fp.sqrt RNE x))"))).toHaveLength(1);
});

test("fp.eq leaves the sign of a zero free", () => {
  const facts = simplified("(fp.eq x y)", "(fp.isNegative x)", "(fp.isPositive y)");
  expect(
    satisfies(
      emptyModel(),
      facts.map(({ formula }) => formula),
    ),
  ).toBe(false);
  expect(texts(facts).join()).toContain("sign of");
});

test.each([
  [
    ["(fp.isNormal z)", "(= x y)", "(fp.lt x one)", "(not (fp.lt y one))"],
    [1, 2, 3],
  ],
  [
    ["(fp.lt x one)", "p", "(fp.leq one x)"],
    [0, 2],
  ],
  [
    ["(or p q)", "(fp.isZero x)", "(not p)", "(=> q (not (fp.isZero x)))"],
    [0, 1, 2, 3],
  ],
  [
    ["(fp.leq one x one)", "(fp.isZero y)", "(fp.isNegative x)"],
    [0, 2],
  ],
])("%j simplifies to false, from %j", (assertions, core) => {
  const facts = simplified(...assertions);
  expect(texts(facts)).toEqual(["false"]);
  expect(assertionsBehind(facts)).toEqual(core);
});

test("components are split by variables, and joined by an unspecified function", () => {
  expect(
    independentComponents(simplified("(fp.lt x y)", "(fp.isZero z)", "(fp.lt y one)")).map(assertionsBehind),
  ).toEqual([[0, 2], [1]]);
  expect(
    independentComponents(simplified("(fp.isZero (fp.min x one))", "(fp.isZero (fp.min y one))")),
  ).toHaveLength(1);
});

test("random formulas keep their answer, their models extend, and their cores have no model", () => {
  const symbols = /^(?!fp\.(min|max|to_))/;
  const seen = { sat: 0, refuted: 0, eliminated: 0 };
  for (let seed = 0; seed < scaled(700); seed++) {
    const random = seededRandom(seed);
    const format = floatSort(2, 2);
    const generator = new TermGenerator(random, { floats: [format], widths: seed % 4 ? [] : [2], symbols });
    const { store } = generator;
    const equation = () =>
      store.make(
        random() < 0.5 ? "=" : "fp.eq",
        [0, 1].map((depth) => generator.sample(format, depth).term),
      );
    const assertions = Array.from({ length: 4 }, () =>
      random() < 0.3 ? equation() : generator.sample(BOOL, 1 + (seed % 2)).term,
    );
    if (totalWidth(assertions) > 11) continue;
    const { facts, extend } = simplify(store, assertions);
    const formulas = facts.map(({ formula }) => formula);
    const model = findModel(formulas);
    if (model) {
      extend(model);
      expect(satisfies(model, assertions), `seed ${seed}`).toBe(true);
      seen.sat++;
    } else {
      expect(
        findModel(assertionsBehind(facts).map((index) => assertions[index])),
        `seed ${seed}`,
      ).toBeUndefined();
      seen.refuted += Number(formulas[0] === store.false);
    }
    seen.eliminated += Number(variablesOf(formulas).length < variablesOf(assertions).length);
  }
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(scaled(50));
});

test("a chain of 20,000 definitions is eliminated in one go", () => {
  const store = new TermStore();
  const variables = Array.from({ length: 20_000 }, (_, i) => store.variable(`x${i}`, FLOAT64));
  const chain = variables
    .slice(1)
    .map((next, i) => store.make("=", [variables[i], store.make("fp.sqrt", [store.mode("RNE"), next])]));
  const { facts } = simplify(store, [...chain, store.make("fp.isNormal", [variables[0]])]);
  expect(variablesOf(facts.map(({ formula }) => formula))).toEqual([variables.at(-1)]);
  expect(assertionsBehind(facts)).toHaveLength(20_000);
});
