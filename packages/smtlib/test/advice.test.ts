import { expect, test } from "vitest";
import { functionNames, isBuiltIn } from "../src/advice/operations.js";
import { BINDING_FORMS } from "../src/binders.js";
import { InputError, nearestName, readAssertions } from "../src/index.js";

const DECLARATIONS = `
  (declare-const x Float32) (declare-const y Float32) (declare-const speed Float32) (declare-const d Float64)
  (declare-const a (_ BitVec 8)) (declare-const b (_ BitVec 8)) (declare-const w (_ BitVec 32))
  (declare-const r Real) (declare-const n Int) (declare-const p Bool) (declare-const m (Array Int Float32))
  (declare-fun f (Float32) Float32) (define-fun twice ((t Float32)) Float32 (fp.add RNE t t))`;

function reasonFor(command) {
  try {
    readAssertions(DECLARATIONS + command);
    return undefined;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.reason;
  }
}

const reasonForTerm = (term) => reasonFor(`(get-value (${term}))`);
const HALF = "((_ to_fp 8 24) RNE 0.5)";

test.each([
  ["(fp.add x y)", "the rounding mode is missing", "(fp.add RNE x y)"],
  ["(fp.sqrt x)", "the rounding mode is missing", "(fp.sqrt RNE x)"],
  ["((_ to_fp 8 24) 0.5)", "the rounding mode is missing", HALF],
  ["((_ to_fp 8 24) d)", "the rounding mode is missing", "((_ to_fp 8 24) RNE d)"],
  ["((_ fp.to_sbv 8) x)", "the rounding mode is missing", "((_ fp.to_sbv 8) RTZ x)"],
  ["(fp.add x y RTZ)", "the rounding mode comes first", "(fp.add RTZ x y)"],
  ["(fp.lt RNE x y)", "takes no rounding mode", "(fp.lt x y)"],
  ["(fp.add RNE x y x)", "two operands", "(fp.add RNE (fp.add RNE x y) x)"],
  ["(fp.lt x 0.5)", "a number is not a float", `(fp.lt x ${HALF})`],
  ["(fp.gt x -0.5)", "a number is not a float", "(fp.gt x ((_ to_fp 8 24) RNE (- 0.5)))"],
  ["(= 0.5 x)", "a number is not a float", `(= ${HALF} x)`],
  ["(ite p x 0.5)", "a number is not a float", `(ite p x ${HALF})`],
  ["(fp.add RNE x d)", "formats do not mix", "(fp.add RNE ((_ to_fp 11 53) RNE x) d)"],
  ["(< x y)", "floats use fp.lt", "(fp.lt x y)"],
  ["(+ x 0.5)", "floats use fp.add, and a number", `(fp.add RNE x ${HALF})`],
  ["(- x)", "floats use fp.neg", "(fp.neg x)"],
  ["(- x y)", "floats use fp.sub", "(fp.sub RNE x y)"],
  ["(== x y)", "floats use fp.eq", "(fp.eq x y)"],
  ["(floor x)", "floats use", "(fp.roundToIntegral RTN x)"],
  ["(< a b)", "bvult, or bvslt if they are signed", "(bvult a b)"],
  ["(+ a 1)", "a number is not a bit-vector", "(bvadd a (_ bv1 8))"],
  ["(= a -1)", "a number is not a bit-vector", "(= a (bvneg (_ bv1 8)))"],
  ["(bvslt a w)", "widths do not mix", "(bvslt ((_ sign_extend 24) a) w)"],
  ["(fp.lt r 0.5)", "the function is <", "(< r 0.5)"],
  ["(if p x y)", "the function is ite", "(ite p x y)"],
])("%s is repaired", (term, reason, repair) => {
  const message = reasonForTerm(term);
  expect([message.includes(reason), message.split(": write ")[1]]).toEqual([true, repair]);
});

test("every repair that is offered is accepted", () => {
  const names =
    "+ - / < >= = != == ite if mod sqrt floor and >> fp.add fp.fma fp.leq fp.neg bvadd bvsdiv bvult".split(
      " ",
    );
  const operands = ["x", "d", "a", "w", "r", "n", "p", "RTZ", "2", "-0.5"];
  const lists = operands.flatMap((first) => [
    first,
    ...operands.flatMap((second) => [`${first} ${second}`, `${first} ${second} x`]),
  ]);
  const repairs = names.flatMap((name) =>
    lists.flatMap((list) => reasonForTerm(`(${name} ${list})`)?.split(": write ")[1] ?? []),
  );
  expect([...new Set(repairs)].filter(reasonForTerm)).toEqual([]);
  expect(repairs.length).toBeGreaterThan(1000);
}, 60_000);

test.each([
  ["(twice 0.5)", `write ${HALF}`],
  ["(f d)", "write ((_ to_fp 8 24) RNE d)"],
  ["(store m 0 0.5)", `write ${HALF}`],
  ["(fp.mlu RNE x y)", "did you mean fp.mul?"],
  ["(fp.isNan x)", "did you mean fp.isNaN?"],
  ["(twcie x)", "did you mean twice?"],
  ["sped", "did you mean speed?"],
  ["(let ((total x)) totl)", "did you mean total?"],
  ["(fp.add rne x y)", "did you mean RNE?"],
  ["True", "did you mean true?"],
  ["z", "declare it first, as in (declare-const z Float64)"],
  ["(fp.lt x Infinity)", "write (_ +oo 8 24)"],
  ["(= d NaN)", "write (_ NaN 11 53), or test with fp.isNaN"],
  ["(_ inf 8 24)", "write (_ +oo 8 24)"],
  ["-x", "write (fp.neg x)"],
  ["-.5", "write -0.5"],
  ["0.5f", `write ${HALF}`],
  ["0xFF", "a bit-vector is written #xFF"],
  ["(x < y)", "as in (< x y)"],
  ["x+y", "as in (+ x y)"],
  ["(fp.lt(x y))", "a function goes first, inside the parentheses"],
  ["(fp.lt x, y)", "separated by spaces, as in (fp.lt x y)"],
  ["(extract 3 0 a)", "as in ((_ extract 3 0) a)"],
  ["(_ to_fp 8 24 RNE 0.5)", `as in ${HALF}`],
  ["(sin x)", "no transcendental functions"],
])("%s gets advice", (term, advice) => {
  expect(reasonForTerm(term).slice(-advice.length)).toBe(advice);
});

test.each([
  ["(declare-const q Float)", "write Float32, Float64 or"],
  ["(declare-const q Double)", "write Float64"],
  ["(declare-const q uint8)", "write (_ BitVec 8)"],
  ["(declare-const q Flaot32)", "did you mean Float32?"],
  ["(declare-const q (FloatingPoint 8 24))", "write (_ FloatingPoint 8 24)"],
  ["(define-sort Length () Float32) (declare-const q Lenght)", "did you mean Length?"],
  ["(define-const c Float32 0.5)", `write ${HALF}`],
  ["(check_sat)", "did you mean check-sat?"],
  ["(declare-var q Float32)", "declare-const"],
  ["(fp.lt x y)", "a formula goes inside (assert ...)"],
])("the command %s gets advice", (command, advice) => {
  expect(reasonFor(command)).toContain(advice);
});

test.each(["(fp.add RNE x)", "(fp.add RNE x p)", "(= a 300)", "(frobnicate x)", "((_ map fp.add) m m)"])(
  "%s gets none, since none would help",
  (term) => expect(reasonForTerm(term)).toMatch(/^[^;]+$/),
);

test("a name whose scope has ended is not offered", () => {
  expect(reasonForTerm("(and (let ((total p)) total) totl)")).toContain("declare it first");
});

test("advice is short however large the term is", () => {
  const deep = `${"(fp.neg ".repeat(20_000)}x${")".repeat(20_000)}`;
  expect(reasonForTerm(`(< ${deep} y)`)).toMatch(/write \(fp\.lt \.\.\. y\)$/);
  expect(reasonForTerm(`(+ ${"x ".repeat(90)})`).length).toBeLessThan(300);
});

test("only functions that exist are offered", () => {
  expect(functionNames().filter((name) => !isBuiltIn(name) && !BINDING_FORMS.has(name))).toEqual([]);
});

test("the nearest name is near", () => {
  expect(
    ["tiemout", "SEED", "x", "colour"].map((name) => nearestName(name, ["timeout", "seed"], ["y"])),
  ).toEqual(["timeout", "seed", undefined, undefined]);
});
