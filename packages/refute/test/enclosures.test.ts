// Follows one model down through the boxes. After every cut, some box must enclose the exact value of every term.
import { seededRandom } from "@stagesat/optimizer";
import { readAssertions } from "@stagesat/smtlib";
import { postOrder } from "@stagesat/terms";
import { scaled } from "@stagesat/testing";
import { expect, test } from "vitest";
import { Boxes } from "../src/errors/boxes.js";
import { Enclosure } from "../src/errors/enclosure.js";
import { Graph } from "../src/errors/graph.js";
import { problemOf } from "../src/errors/problem.js";
import { translator } from "../src/errors/translate.js";
import { FAILS, HOLDS } from "../src/errors/values.js";
import { ErrorAnalysis } from "../src/index.js";
import { Meter } from "../src/meter.js";
import { FORMATS, randomWitness } from "./computations.js";
import { exactly, isAmong } from "./exact.js";

const CUTS = 12;

/** Says what was left out, if anything was. */
export function faultAt(seed, formats) {
  const random = seededRandom(seed, 11);
  const { formulas, results, evaluate, text } = randomWitness(random, formats);
  const goal = { term: results.at(-1).term, isMinimum: random() < 0.3 };
  const problem = problemOf(formulas, goal);
  // The same calls make the same graph.
  const roots = [...formulas, goal.term];
  const translate = translator(new Graph(), roots);
  for (const root of roots) translate(root);
  const needed = new Set(problem.nodes.map(({ index }) => index));
  const facts = postOrder(roots)
    // The bare operator has no meaning at NaN, where its guard keeps it from use.
    .filter((term) => needed.has(translate(term)?.index) && term.operator !== "fp.to_real")
    .map((term) => ({ term, node: translate(term), value: exactly(term.sort, evaluate(term)) }));

  const boxes = new Boxes(problem, new Meter());
  const enclosure = new Enclosure(problem, new Meter());
  function faultOf({ inputs, assumptions, priority }) {
    if (Number.isNaN(priority)) return "a bound is NaN";
    if (!enclosure.enclose(inputs, assumptions)) return "the box is closed";
    const missed = facts.find(({ node: { index, isFormula }, value }) =>
      isFormula
        ? !(enclosure.truths[index] & (value ? HOLDS : FAILS))
        : !isAmong(enclosure.values[index], value),
    );
    return (
      missed && `${missed.term.operator} is not in ${JSON.stringify(enclosure.values[missed.node.index])}`
    );
  }
  for (let cuts = 0; cuts <= CUTS; cuts++) {
    const all = [...boxes.heap.items.splice(0), ...boxes.stuck];
    const faults = all.map((box) => faultOf(box));
    const holding = all.filter((_, i) => !faults[i]);
    if (holding.length === 0)
      return `seed ${seed}, after ${cuts} cuts: ${faults.join("; ") || "no box"}\n${text}`;
    for (const box of holding) if (!boxes.stuck.includes(box)) boxes.heap.push(box);
    if (!boxes.cut()) break;
  }
  return undefined;
}

test.each(FORMATS)("(%s) against (%s), straying into (%s): a model is never lost", (...formats) => {
  for (let seed = 0; seed < scaled(60); seed++) expect(faultAt(seed, formats)).toBeUndefined();
});

const PRELUDE = `
  (declare-const m RoundingMode) (declare-const n RoundingMode)
  (declare-const x Float32) (declare-const y Float32) (declare-const a Float64)
  (define-fun f ((r Real)) Float32 ((_ to_fp 8 24) RNE r))
  (define-fun isHuge () Bool (fp.leq ((_ to_fp 11 53) RNE ${10n ** 60n}) a ((_ to_fp 11 53) RNE ${10n ** 61n})))
  (define-fun isCut ((s Float32)) Bool
    (and (not (fp.isInfinite s)) (fp.lt ((_ to_fp 8 24) RTZ ((_ to_fp 9 8) RTZ s)) s)))`;

test.each(
  Object.entries({
    "two modes that are not constant": `(fp.leq (f 1) x y (f 2)) (> (- (fp.to_real (fp.mul m x y)) (fp.to_real (fp.mul n x y))) 0)`,
    "whole numbers under two such modes": `(fp.lt (fp.roundToIntegral m x) (f 1)) (fp.leq (f 1) (fp.roundToIntegral n x))`,
    "fp.min and a choice of the lesser, at NaN":
      "(not (fp.isNaN (fp.min x y))) (fp.isNaN (ite (fp.lt x y) x y))",
    "fp.max and a choice of the greater, at NaN":
      "(not (fp.isNaN (fp.max x y))) (fp.isNaN (ite (fp.lt x y) y x))",
    "quotients by the two zeros":
      "(fp.gt (fp.div RNE x (f 0)) (f 0)) (fp.lt (fp.div RNE x (fp.neg (f 0))) (f 0))",
    "quotients by two magnitudes of −0": `(fp.gt (fp.div RNE y (fp.abs x)) (f 0))
      (fp.lt (fp.div RNE y (ite (fp.lt x (f 0)) (fp.neg x) x)) (f 0))`,
    "the last bit of the largest value, after an overflow": "isHuge (isCut ((_ to_fp 8 24) RTZ a))",
    "its digits": "isHuge (isCut ((_ to_fp 8 24) RTZ ((_ to_fp 11 5) RNE a)))",
  }),
)("a formula with a model stays open: %s", (_, conjuncts) => {
  const formulas = readAssertions(`${PRELUDE} (assert (and ${conjuncts}))`);
  const analysis = new ErrorAnalysis(formulas, { random: seededRandom(0) });
  analysis.advance(1e7);
  expect(analysis.isClosed).toBe(false);
});
