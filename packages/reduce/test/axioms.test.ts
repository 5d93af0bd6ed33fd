// Quantifiers in the shapes that verifiers give them.
import { seededRandom } from "@stagesat/optimizer";
import { solve } from "@stagesat/session";
import { askZ3, randomAssertions, scaled } from "@stagesat/testing";
import { expect, test } from "vitest";

const verdictOf = async (script) => (await solve(`${script} (check-sat)`))[0].verdict;

const COPY = `(define-sort W () (_ BitVec 64)) (declare-const n W) (declare-const k W)
  (declare-const to (Array W W)) (declare-const from (Array W W))
  (assert (forall ((i W)) (=> (bvult i n) (= (select to i) (bvadd i (select from i))))))
  (assert (bvugt n (_ bv100000 64)))
  (assert (distinct (select to k) (bvadd k (select from k))))`;

test("an array that is defined on a long range is free outside it, and only there", async () => {
  expect(await verdictOf(COPY)).toBe("sat");
  expect(await verdictOf(`${COPY} (assert (bvult k n))`)).toBe("unsat");
});

test("a function may be defined by cases", async () => {
  const script = `(declare-fun f (Float32) Float32) (declare-const y Float32)
    (assert (forall ((x Float32)) (ite (fp.isNegative x) (= (f x) (fp.neg x)) (= (f x) x))))`;
  expect(await verdictOf(`${script} (assert (fp.lt y (f y)))`)).toBe("sat");
  expect(await verdictOf(`${script} (assert (fp.lt (f y) y))`)).toBe("unsat");
});

test("a quantifier meets the reads that a defined function hides, among axioms with no finite model", async () => {
  const script = `(declare-sort Box 0) (declare-sort Any 0)
    (declare-fun items (Box) (Array Int Float32)) (declare-fun at (Box Int) Float32)
    (declare-fun wrap (Int) Any) (declare-fun unwrap (Any) Int)
    (assert (forall ((i Int)) (= (unwrap (wrap i)) i)))
    (assert (forall ((b Box) (i Int)) (= (at b i) (select (items b) i))))
    (declare-const old Box) (declare-const new Box) (declare-const n Int)
    (assert (= (items new) (store (items old) (- n 1) (_ NaN 8 24))))
    (assert (forall ((i Int)) (=> (< i n) (fp.isNormal (at new i)))))`;
  expect(await verdictOf(script)).toBe("unsat");
});

test.each([
  ["Float64", "(or (fp.isNaN y) (fp.leq y x))", "sat"],
  ["Float64", "(or (fp.isNaN y) (fp.lt x y))", "unsat"],
  ["(_ BitVec 64)", "(bvsle y x)", "sat"],
])("a bound on every %s, as in %s, is %s", async (sort, body, verdict) => {
  expect(await verdictOf(`(declare-const x ${sort}) (assert (forall ((y ${sort})) ${body}))`)).toBe(verdict);
});

test.each([
  ["(+ p (* 4 i))", "(+ p (* 4 k) 4)", "unsat"],
  ["(+ p (* 4 i))", "(+ p (* 4 k) 2)", "sat"],
  ["(- n i 1)", "k", "unsat"],
  ["(- (* 2 (- p i)) 1)", "(- (* 2 p) (* 2 k) 3)", "unsat"],
])("what holds at every index %s fails at %s: %s", async (index, place, verdict) => {
  const script = `(declare-const m (Array Int Float32)) (declare-const p Int) (declare-const n Int) (declare-const k Int)
    (assert (forall ((i Int)) (=> (< 0 i n) (fp.isNormal (select m ${index})))))
    (assert (< 0 k (- n 1))) (assert (fp.isNaN (select m ${place})))`;
  expect(await verdictOf(script)).toBe(verdict);
});

test.each(["sign_extend", "zero_extend"])("an index is found under %s", async (extend) => {
  const script = `(declare-const m (Array (_ BitVec 64) Float32)) (declare-const p (_ BitVec 64))
    (declare-const j (_ BitVec 32)) (declare-const k (_ BitVec 32))
    (assert (forall ((i (_ BitVec 32))) (fp.isNormal (select m (bvsub p ((_ ${extend} 32) i))))))
    (assert (fp.isNaN (select m (bvsub p ((_ ${extend} 32) (bvxor j k))))))`;
  expect(await verdictOf(script)).toBe("unsat");
});

test("a false law is found after one that cannot be checked", async () => {
  const law = "(forall ((x Int) (y Int) (z Int)) (=> (<= x y) (<= 0 z) (<= (* x z) (* y z))))";
  expect(await verdictOf(`(assert ${law}) (assert (forall ((x Int)) (distinct (* 3 x) 111)))`)).toBe("unsat");
});

const PARTIAL = {
  declarations: `(define-sort W () (_ BitVec 7)) (declare-const n W) (declare-const k W)
    (declare-fun f (W) W) (declare-fun g (W) W)`,
  leaves: { W: "n,k,#b0000000,#b0000101" },
  forms: {
    Bool: ["(bvult <W> <W>)", "(= <W> <W>)", "(distinct <W> <W>)"],
    W: ["(f <W>)", "(g <W>)", "(bvadd <W> <W>)"],
  },
};
const SHAPES = [
  "(forall ((x W)) (=> (bvult x n) (= (f x) (bvadd x k))))",
  "(forall ((x W)) (=> (bvult k x) (distinct x n) (= (g x) (f x))))",
  "(forall ((x W)) (=> (bvult x k) (= (f x) (f (bvnot x)))))",
  "(forall ((x W)) (ite (bvult x n) (= (g x) x) (=> (bvult x k) (= (bvnot x) (g x)))))",
  "(forall ((x W)) (ite (= x k) (= (f x) n) (= (g x) x)))",
];

test("Z3, given every case, confirms the proofs from conditional definitions", async () => {
  const seen = new Set();
  for (let seed = 0; seed < scaled(15); seed++) {
    const axioms = [SHAPES[seed % 5], SHAPES[Math.floor(seed / 3) % 5]];
    const ground = randomAssertions(seededRandom(seed, 33), PARTIAL, 4);
    const script = (formulas) =>
      PARTIAL.declarations + [...ground, ...formulas].map((one) => `(assert ${one})`).join("\n");
    const verdict = await verdictOf(script(axioms));
    seen.add(verdict);
    if (verdict !== "unsat") continue;
    const cases = axioms.flatMap((axiom) =>
      Array.from({ length: 128 }, (_, i) => axiom.replace("forall ((x W))", `let ((x (_ bv${i} 7)))`)),
    );
    expect(await askZ3(`${script(cases)} (check-sat)`), script(axioms)).toBe("unsat");
  }
  expect([...seen]).toEqual(expect.arrayContaining(["sat", "unsat"]));
});
