// Whole formulas against brute force in the exact evaluator, and the results that the theory leaves unspecified.
import { randomBelow, randomItem, seededRandom } from "@stagesat/optimizer";
import { readAssertions } from "@stagesat/smtlib";
import {
  BOOL,
  bitVectorSort,
  evaluator,
  FLOAT16,
  FLOAT32,
  FLOAT64,
  floatSort,
  partialFunctionOf,
  postOrder,
  satisfies,
  variablesOf,
} from "@stagesat/terms";
import { everyModel, randomModel, randomValue, scaled, TermGenerator, totalWidth } from "@stagesat/testing";
import { expect, test } from "vitest";
import { decide, interval, only } from "./support.js";

const random = seededRandom(17);
const isPartial = (formulas) => postOrder(formulas).some(partialFunctionOf);

/** Whether the point is a model under one of some random choices. */
function mayHold(formulas, { values }, tries: number): boolean {
  return Array.from({ length: tries }).some(() => {
    const choose = ({ sort }) =>
      sort.kind === "float"
        ? BigInt(randomBelow(random, 2)) << BigInt(sort.width - 1)
        : randomValue(random, bitVectorSort(sort.width));
    const evaluate = evaluator({ values, choices: new Map() }, { choose });
    return formulas.every((formula) => evaluate(formula) === 1n);
  });
}

test("random formulas over tiny sorts get the verdict of brute force", () => {
  const counts = { model: 0, empty: 0, unknown: 0 };
  for (let run = 0; run < scaled(600); ) {
    const floats = [floatSort(2, 2), randomItem(random, [floatSort(2, 3), floatSort(3, 2), floatSort(3, 3)])];
    const generator = new TermGenerator(random, { floats, widths: [1, 3, 4], variables: 1 + (run % 2) });
    const formulas = Array.from({ length: 1 + randomBelow(random, 3) }, () => generator.sample(BOOL, 4).term);
    if (totalWidth(formulas) > 11) continue;
    run++;
    const outcome = decide(formulas);
    counts[typeof outcome === "string" ? outcome : "model"]++;
    const tries = isPartial(formulas) ? 4 : 1;
    if (outcome === "unknown") expect(isPartial(formulas)).toBe(true);
    else if (outcome !== "empty") expect(satisfies(outcome, formulas)).toBe(true);
    else
      expect(
        [...everyModel(variablesOf(formulas))].find((point) => mayHold(formulas, point, tries)),
      ).toBeUndefined();
  }
  expect(Math.min(counts.model, counts.empty)).toBeGreaterThan(scaled(100));
  expect(counts.unknown).toBeLessThan(scaled(30));
});

test("a random term over wide sorts takes its exact value in a small box", () => {
  for (let run = 0; run < scaled(500); run++) {
    const generator = new TermGenerator(random, {
      floats: [FLOAT16, FLOAT32, FLOAT64],
      widths: [16, 32, 64],
    });
    const { store } = generator;
    const { term } = generator.sample(generator.anySort(), 4);
    if (postOrder([term]).some(({ sort }) => sort.width > 64)) continue;
    const point = randomModel(random, variablesOf([term]));
    const isExact = store.make("=", [term, store.constant(term.sort, evaluator(point)(term))]);
    // An even pattern and the next are both values of a sort, except at an infinity, NaN and the last mode.
    const ranges = new Map(
      [...point.values].map(([variable, value]) => {
        const { sort } = variable;
        const isSpecial =
          sort.kind === "float" && evaluator(point)(store.make("fp.isNormal", [variable])) === 0n;
        if (isSpecial || random() < 0.3) return [variable, only(sort, value)];
        const isNegative = sort.kind === "float" && value >> BigInt(sort.width - 1) === 1n;
        return [variable, isNegative ? interval(value | 1n, value & ~1n) : interval(value & ~1n, value | 1n)];
      }),
    );
    const atPoint = [...point.values].map(([variable, value]) =>
      store.make("=", [variable, store.constant(variable.sort, value)]),
    );
    expect(decide([isExact, ...atPoint], ranges)).not.toBe("empty");
    if (!isPartial([term])) expect(decide([store.not(isExact), ...atPoint], ranges)).toBe("empty");
  }
});

const PRELUDE = `
  (declare-const x Float16)
  (define-fun byte () (_ BitVec 8) ((_ fp.to_ubv 8) RTZ x))
  (define-fun large () Bool (fp.lt ((_ to_fp 5 11) RNE 300.0) x ((_ to_fp 5 11) RNE 310.0)))
  (define-fun odd () Bool (= byte #x5b))
  (define-fun zero () Float16 (_ +zero 5 11))
  (define-fun negativeZero () Bool (= x (_ -zero 5 11)))`;

// `odd` is unspecified wherever `large` holds, and neither what the lanes hold nor a choice that is tried makes it true.
test.each([
  ["(and large odd)", "unknown"],
  ["(and large (= byte #xff))", "model"],
  ["(and large (not odd))", "model"],
  ["(and large odd (fp.isNegative x))", "empty"],
  ["(and large (xor (and odd (fp.isNegative x)) (fp.isZero x)))", "empty"],
  ["(and large (xor (and odd (fp.isPositive x)) (fp.isZero x)))", "unknown"],
  ["(and large (xor (and odd (= (bvnot byte) #xa4)) (fp.isZero x)))", "unknown"],
  ["(and large (xor (or odd (fp.isPositive x)) (fp.isNormal x) (fp.isInfinite x)))", "empty"],
  ["(and large (or odd (fp.isNegative x)))", "unknown"],
  ["(and large (xor (or (not odd) (fp.isZero x)) (fp.isPositive x)))", "unknown"],
  ["(and large (= #x5b (ite (fp.isPositive x) #x00 byte)))", "empty"],
  ["(and large (= #x5b (ite (fp.isNegative x) byte #x00)))", "empty"],
  ["(and large (= #x5b (ite (fp.isPositive x) byte #x00)))", "unknown"],
  ["(and large (= #x5b (ite (fp.isNegative x) #x00 byte)))", "unknown"],
  ["(and large (fp.isZero (ite odd zero x)))", "unknown"],
  ["(and large (= (bvadd byte #x01) #x5c))", "unknown"],
  ["(or (and large odd) (= x (fp #b1 #b10000 #b0000000001)))", "model"],
  ["(and negativeZero (fp.isNegative (fp.min x zero)))", "model"],
  ["(and negativeZero (fp.isPositive (fp.min x zero)) (fp.isNegative (fp.min zero x)))", "model"],
  ["(and negativeZero (fp.isPositive (fp.max x zero)) (fp.isNegative (fp.min x zero)))", "model"],
  ["(and (fp.isZero x) (distinct (fp.min x zero) (fp.min (fp.neg (fp.neg x)) zero)))", "empty"],
  ["(fp.lt (fp.max x zero) zero)", "empty"],
  ["(and (fp.isNaN x) (= (fp.to_ieee_bv x) #xffff))", "model"],
  ["(and (fp.isNaN x) (= (fp.to_ieee_bv x) #xfd23))", "unknown"],
  ["(and (not (fp.isNaN x)) (= (fp.to_ieee_bv x) #xfd23))", "empty"],
])("%s gives %s", (formula, expected) => {
  const formulas = readAssertions(`${PRELUDE} (assert ${formula})`);
  const outcome = decide(formulas);
  expect(typeof outcome === "string" ? outcome : satisfies(outcome, formulas) && "model").toBe(expected);
});

test("the loop resumes right after a point that the exact evaluator rules out", () => {
  for (let pattern = 1; pattern <= 12; pattern++) {
    const formulas = readAssertions(`${PRELUDE}
      (assert (= (fp.max x (_ -zero 5 11)) ((_ to_fp 5 11) (_ bv${pattern} 16))))`);
    expect([...decide(formulas).values.values()]).toEqual([BigInt(pattern)]);
  }
});

test("a chunk with more doubtful points than it can settle is not called empty", () => {
  // Each point takes two evaluations. The size of the formula sets the budget, so some run out between two points.
  for (let size = 0; size < 8; size++) {
    const formulas = readAssertions(`${PRELUDE}
      (define-fun small () Float16 (fp.mul RNE x zero))
      (define-fun padded () Float16 ${"(fp.abs ".repeat(size)}x${")".repeat(size)})
      (assert (fp.isPositive x))
      (assert (fp.eq (fp.add RNE padded (fp.min small (fp.neg small))) ((_ to_fp 5 11) RNE 1000.0)))`);
    expect(decide(formulas)).not.toBe("empty");
  }
});
