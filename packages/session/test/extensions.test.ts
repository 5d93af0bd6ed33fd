// Whatever we accept beyond SMT-LIB means what it means to Z3, which owns most of it.
import { askZ3 } from "@stagesat/testing";
import { expect, test } from "vitest";
import { Session } from "../src/index.js";

async function ask(script) {
  const replies = [];
  const session = new Session({ interactive: true, timeout: 60, stdout: (text) => replies.push(text) });
  await session.write(script);
  await session.end();
  return replies.join("\n");
}

/** Z3 confirms our value of each term, as it reads the term or the standard form that is given for it. */
async function expectSameValues(terms, { prelude = "", standard = terms } = {}) {
  const replies = await ask(`${prelude} (check-sat) ${terms.map((term) => `(eval ${term})`).join("")}`);
  const values = replies.split("\n").slice(1);
  const questions = standard.map((term, i) => `(simplify (= ${term} ${values[i]}))`);
  const verdicts = (await askZ3(prelude + questions.join("\n"))).split("\n");
  expect(terms.map((term, i) => `${term} is ${values[i]}: ${verdicts[i]}`)).toEqual(
    terms.map((term, i) => `${term} is ${values[i]}: true`),
  );
}

const MODES = ["RNE", "RNA", "RTP", "RTN", "RTZ"];
const toFloat = (numbers, mode = "RNE") => `((_ to_fp 5 11) ${mode} ${numbers})`;
const pairsOf = (xs, ys) => xs.flatMap((x) => ys.map((y) => [x, y]));

const NUMBERS = "(define-const three Int 3) (define-fun tenth () Real 0.1) (define-fun two () Real 2.0)";
const INTS = [
  "0",
  "3",
  "-3",
  "(- 26)",
  "17",
  "three",
  "(* 2 three)",
  "(- 9 4 1)",
  "(+ 3)",
  "(let ((n 2)) n)",
];
const REALS = [
  "2.0",
  "2.",
  "-0.3",
  "(- 1.7)",
  "-0.0",
  "tenth",
  "two",
  "(/ 4 2)",
  "(/ 10 3 7)",
  "(to_real 3)",
  "(+ 1 two)",
];

test.each(MODES)("to_fp takes an Int for the exponent on either side of a Real, under %s", async (mode) => {
  const numbers = pairsOf(INTS, REALS).flatMap(([int, real]) => [`${int} ${real}`, `${real} ${int}`]);
  const terms = numbers.map((pair) => toFloat(pair, mode));
  await expectSameValues(terms, { prelude: NUMBERS });
});

test("to_fp takes one number of either sort and sign, and no zero is negative", async () => {
  const numbers = [...INTS, ...REALS, "-0", "(- 0)", "(- 0.0)", "007", "65520", "-65520", "-0.00000001"];
  const terms = pairsOf(numbers, MODES).map(([number, mode]) => toFloat(number, mode));
  await expectSameValues(terms, { prelude: NUMBERS });
});

test("forms that Z3 refuses mean the same as their standard forms", async () => {
  const forms = [
    [toFloat("3 2"), toFloat("12.0")],
    [toFloat("3.0 2.0"), toFloat("12.0")],
    [toFloat("(as 3 Real) 2"), toFloat("12.0")],
    [toFloat("(as 3 Int) 2.0"), toFloat("16.0")],
    [toFloat("1.25e2"), toFloat("125.0")],
    [toFloat("-125E-3"), toFloat("(- 0.125)")],
    ["(bvsub #x9 #x2 #x3)", "(bvsub (bvsub #x9 #x2) #x3)"],
    ["(concat #x9)", "#x9"],
    ["(true)", "true"],
  ];
  const [terms, standard] = [0, 1].map((side) => forms.map((form) => form[side]));
  for (const term of terms.filter((term) => !term.includes("concat")))
    expect(await askZ3(`(simplify ${term})`), term).toContain("error");
  await expectSameValues(terms, { standard });
});

test("a number keeps its value under the wrong sort", async () => {
  const script = `(define-fun n () Int 1.5) (assert (= ${toFloat("n 2.0")} ${toFloat("6")})) (check-sat)`;
  expect(await ask(script)).toBe("sat");
});

const everyVector = (width) => Array.from({ length: 2 ** width }, (_, value) => `(_ bv${value} ${width})`);

test.each([1, 2, 3])("reductions and overflow predicates, on every value of width %i", async (width) => {
  const values = everyVector(width);
  const operands = pairsOf(values, values).map((pair) => pair.join(" "));
  const binary = ["bvuaddo", "bvsaddo", "bvusubo", "bvssubo", "bvumulo", "bvsmulo", "bvsdivo"];
  const applications = [...pairsOf(["bvredor", "bvredand", "bvnego"], values), ...pairsOf(binary, operands)];
  await expectSameValues(applications.map(([symbol, rest]) => `(${symbol} ${rest})`));
});

test("literals that wrap, and more or fewer arguments than the standard has", async () => {
  await expectSameValues([
    ...["(_ bv256 8)", "(_ bv300 8)", "(_ bv3 1)", "(_ bv007 8)", `(_ bv${"9".repeat(40)} 70)`],
    ...["bvand", "bvor", "bvxor", "bvadd", "bvmul", "concat"].map((symbol) => `(${symbol} #xb #x7 #x3 #xe)`),
    ...["(concat #b1 #x2 #b01)", "(and false)", "(or true)"],
  ]);
});

test("to_ieee_bv, under both names, on every number of a small format", async () => {
  const floats = everyVector(5)
    .filter((_, bits) => (bits & 15) <= 12)
    .map((bits) => `((_ to_fp 2 3) ${bits})`);
  const applications = pairsOf(["fp.to_ieee_bv", "to_ieee_bv"], floats);
  await expectSameValues(applications.map(([symbol, float]) => `(${symbol} ${float})`));
});

const PRELUDE = `(declare-const p Bool) (declare-const q Bool) (declare-const m RoundingMode)
  (declare-const x Float16) (declare-const b (_ BitVec 8))`;
const NAN_BITS = "(fp.to_ieee_bv (_ NaN 5 11))";

test.each([
  [`(assert (= ${toFloat("3 2.0")} ${toFloat("16.0")})) (check-sat)`, "sat"],
  [`(assert (distinct ${toFloat("3 2.0", "m")} ${toFloat("2.0 3", "m")})) (check-sat)`, "unsat"],
  [
    `(assert (fp.lt ${toFloat("0.1")} ${toFloat("0.1", "m")})) (check-sat) (eval m)`,
    "sat roundTowardPositive",
  ],
  [`(assert (= ${NAN_BITS} #xfd55)) (check-sat)`, "sat"],
  [`(assert (not (fp.isNaN ((_ to_fp 5 11) ${NAN_BITS})))) (check-sat)`, "unsat"],
  [`(assert (fp.isNaN x)) (assert (distinct ${NAN_BITS} (fp.to_ieee_bv x))) (check-sat)`, "unsat"],
  [
    "(assert (or p q)) (check-sat (not p) (not q)) (check-sat (not p)) (eval q) (check-sat)",
    "unsat sat true sat",
  ],
  ["(assert p) (check-sat q (not p)) (get-unsat-core)", "unsat ((not p))"],
  ["(check-sat (= b #x07) (bvult b #x09)) (eval (bvadd b b) :completion true)", "sat #x0e"],
  ["(assert p) (check-sat-using smt) (assert (not p)) (check-sat-using (then simplify smt))", "sat unsat"],
  ["(define-const c (_ BitVec 8) (bvnot b)) (assert (= c #x0f)) (check-sat) (eval b)", "sat #xf0"],
  ["(push) (assert false) (check-sat) (pop) (check-sat)", "unsat sat"],
  ["(set-option :timeout 0) (assert p) (check-sat) (get-option :timeout)", "sat 0"],
  ["(set-option :timeout 4294967295) (assert p) (check-sat)", "sat"],
])("%s", async (commands, expected) => {
  const script = `(set-option :produce-unsat-cores true) ${PRELUDE} ${commands}`;
  for (const solver of [ask, askZ3]) expect((await solver(script)).replaceAll("\n", " ")).toBe(expected);
});

test.each([
  [":rewriter.hi_div0", "false", "true", "(= (bvudiv b #x00) #x05)"],
  [":rewriter.hi_fp_unspecified", "true", "false", "(= ((_ fp.to_ubv 8) RNE (_ NaN 5 11)) #x05)"],
])("%s %s changes Z3's answer, so it is not ignored in silence", async (keyword, other, usual, formula) => {
  const script = (value) => `(set-option ${keyword} ${value}) ${PRELUDE} (assert ${formula}) (check-sat)`;
  // Z3 keeps a parameter for the whole process, so its usual value goes last.
  const [changed, verdict] = [await askZ3(script(other)), await askZ3(script(usual))];
  expect([changed, verdict].sort()).toEqual(["sat", "unsat"]);
  expect(await ask(script(usual))).toBe(verdict);
  expect(await ask(script(other))).toBe(`unsupported\n${verdict}`);
});
