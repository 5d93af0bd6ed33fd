// Cases that a reduction easily gets wrong, each with the verdict that the standard gives it.
import { solve } from "@stagesat/session";
import { describe, expect, test } from "vitest";

const verdictsOf = async (script) => (await solve(script)).map(({ verdict }) => verdict);
const asserting = (formulas) => formulas.map((formula) => `(assert ${formula})`).join("\n");

const cases = (declarations, rows) =>
  test.each(rows)("%s: %s", async (verdict, _, ...formulas) => {
    expect(await verdictsOf(`${declarations}\n${asserting(formulas)}\n(check-sat)`)).toEqual([verdict]);
  });

const FLOATS = `(declare-const x Float32) (declare-const y Float32)
  (define-const nan Float32 (_ NaN 8 24)) (define-const pz Float32 (_ +zero 8 24))
  (define-const nz Float32 (_ -zero 8 24)) (define-const oo Float32 (_ +oo 8 24))`;

describe("floats as arguments and elements", () => {
  cases(
    `${FLOATS} (declare-fun f (Float32) Int) (declare-const a (Array Float32 Bool))
     (declare-const v (Array Int Float32)) (declare-datatype Box ((box (item Float32))))`,
    [
      ["unsat", "a function sees one NaN", "(fp.isNaN x)", "(fp.isNaN y)", "(distinct (f x) (f y))"],
      ["unsat", "no payloads", "(distinct (f ((_ to_fp 8 24) #x7fc00001)) (f ((_ to_fp 8 24) #xffc00002)))"],
      ["unsat", "an array sees one NaN", "(fp.isNaN x)", "(not (select (store a nan true) (fp.neg x)))"],
      ["sat", "a function sees two zeros", "(fp.eq x y)", "(distinct (f x) (f y))"],
      ["sat", "an array sees two zeros", "(not (select (store a pz true) nz))"],
      ["unsat", "other equal floats are one", "(fp.eq x y)", "(fp.isNormal x)", "(distinct (f x) (f y))"],
      ["unsat", "records of NaN are equal", "(fp.isNaN x)", "(distinct (box x) (box nan))"],
      ["unsat", "records of the zeros differ", "(= (box pz) (box nz))"],
      ["unsat", "arrays of the zeros differ", "(= (store v 0 pz) (store v 0 nz))"],
      ["sat", "x + 0 is not x", "(distinct (f (fp.add RNE x pz)) (f x))"],
      ["sat", "x − x is not 0", "(distinct (f (fp.sub RNE x x)) (f pz))"],
      ["sat", "x · 0 is not 0", "(distinct (f (fp.mul RNE x pz)) (f pz))"],
      ["sat", "not ≤ is not >", "(not (fp.leq (select v 0) x))", "(not (fp.gt (select v 0) x))"],
      ["unsat", "all floats include NaN", "(forall ((z Float32)) (or (fp.leq z x) (fp.gt z x)))"],
    ],
  );
});

describe("unspecified results are functions", () => {
  cases(
    `${FLOATS} (declare-fun f (Float32) Int) (declare-const n Int) (declare-const m Int)
     (declare-datatype Option ((none) (some (item Int)))) (declare-const p Option) (declare-const q Option)`,
    [
      ["sat", "fp.min may be either zero", "(= (f (fp.min pz nz)) (f nz))", "(distinct (f pz) (f nz))"],
      ["sat", "or the other", "(= (f (fp.min pz nz)) (f pz))", "(distinct (f pz) (f nz))"],
      ["unsat", "but nothing else", "(distinct (f (fp.max pz nz)) (f pz) (f nz))"],
      ["sat", "fp.to_ubv out of range", "(= (bv2nat ((_ fp.to_ubv 8) RTZ oo)) 77)"],
      [
        "unsat",
        "has one value",
        "(= x oo)",
        "(< (bv2nat ((_ fp.to_sbv 8) RTZ x)) (bv2nat ((_ fp.to_sbv 8) RTZ oo)))",
      ],
      ["sat", "fp.to_real of NaN and infinity", "(= (fp.to_real nan) 0.1)", "(< (fp.to_real oo) 0.0)"],
      ["unsat", "has one value", "(fp.isNaN x)", "(distinct (fp.to_real x) (fp.to_real nan))"],
      ["sat", "a selector of the wrong constructor", "(= p none)", "(= (item p) 42)"],
      ["unsat", "has one value", "((_ is none) p)", "((_ is none) q)", "(distinct (item p) (item q))"],
      ["sat", "division by zero", "(= (div 1 0) 5)", "(= (div 2 0) 6)", "(= (mod 1 0) (- 3))"],
      ["unsat", "has one value", "(<= n m n)", "(distinct (div n 0) (div m 0))"],
    ],
  );
});

describe("small sorts have few values", () => {
  cases(
    `(define-sort Pair () (Array (_ BitVec 1) Float32)) (declare-const a Pair) (declare-const b Pair)
     (declare-const x Float32) (declare-const y Float32) (declare-datatype Colour ((red) (green) (blue)))
     (declare-fun paint (Int) Colour) (declare-fun set (Int) (Array Bool Bool))
     (declare-sort U 0) (declare-const u U) (declare-const w U)`,
    [
      [
        "unsat",
        "arrays that agree at both indices",
        "(= (select a #b0) (select b #b0))",
        "(= (select a #b1) (select b #b1))",
        "(distinct a b)",
      ],
      ["sat", "arrays that agree at one", "(= (select a #b0) (select b #b0))", "(distinct a b)"],
      [
        "sat",
        "stores that cover a constant",
        "(distinct x y)",
        "(= (store (store ((as const Pair) x) #b0 y) #b1 y) ((as const Pair) y))",
      ],
      [
        "unsat",
        "stores that do not",
        "(distinct x y)",
        "(= (store ((as const Pair) x) #b0 y) ((as const Pair) y))",
      ],
      ["sat", "three colours", "(distinct (paint 0) (paint 1) (paint 2))"],
      ["unsat", "four colours", "(distinct (paint 0) (paint 1) (paint 2) (paint 3))"],
      ["sat", "four sets of Booleans", "(distinct (set 0) (set 1) (set 2) (set 3))"],
      ["unsat", "five", "(distinct (set 0) (set 1) (set 2) (set 3) (set 4))"],
      ["sat", "a declared sort of one value", "(forall ((z U)) (= z u))"],
      ["unsat", "is not of two", "(forall ((z U)) (= z u))", "(distinct u w)"],
    ],
  );
});

describe("integers have no width", () => {
  cases(`${FLOATS} (declare-const n Int) (declare-const m Int) (declare-const b (_ BitVec 8))`, [
    ["sat", "beyond 128 bits", `(> n ${2n ** 130n})`, "(= m (+ n n 1))"],
    ["sat", "a cast of a large one", `(> n ${2n ** 70n})`, "(= ((_ int2bv 8) n) #x05)"],
    ["sat", "one too large for a float", "(fp.isInfinite ((_ to_fp 8 24) RNE (to_real n)))"],
    ["unsat", "no wrapping", "(< (+ n 1) n)"],
    ["sat", "int2bv wraps", "(distinct (bv2nat ((_ int2bv 8) n)) n)"],
    ["unsat", "but not within bounds", "(<= 0 n 255)", "(distinct (bv2nat ((_ int2bv 8) n)) n)"],
    ["unsat", "bv2nat is unsigned", "(< (bv2nat b) 0)"],
    ["sat", "sbv_to_int is signed", "(= (sbv_to_int b) (- 128))"],
    ["unsat", "nothing lies between 0 and 1", "(< 0 n 1)"],
    ["unsat", "parity", "(= (* 2 n) (+ (* 2 m) 1))"],
    ["unsat", "mod is never negative", "(< (mod n (- 3)) 0)"],
    ["sat", "div rounds down", "(= n (- 7))", "(= (div n 2) (- 4))", "(= (div n (- 2)) 4)"],
  ]);
});

describe("quantifiers", () => {
  cases(
    `${FLOATS} (declare-fun f (Float32) Float32) (declare-fun g (Int) Int) (declare-const a (Array Int Int))`,
    [
      ["sat", "an existential", "(exists ((z Float32)) (fp.lt x z y))"],
      ["unsat", "a definition", "(forall ((z Float32)) (= (f z) (fp.abs z)))", "(fp.lt (f x) pz)"],
      ["sat", "a definition with a model", "(forall ((z Float32)) (= (f z) (fp.abs z)))", "(fp.lt x (f x))"],
      ["unsat", "a circle is no definition", "(forall ((i Int)) (= (g i) (+ (g i) 1)))"],
      ["unsat", "instances", "(forall ((i Int)) (< (g i) (g (+ i 1))))", "(= (g 0) (g 2))"],
      [
        "unsat",
        "a pattern that never occurs",
        "(forall ((i Int)) (! (> (g i) 0) :pattern ((select a i))))",
        "(= (g 3) 0)",
      ],
      ["unsat", "a lambda", "(= a (lambda ((i Int)) (* 2 i)))", "(= (select a 4) 9)"],
    ],
  );

  test("an axiom that no instance refutes gives no sat on trust", async () => {
    // It has no model, but only induction shows that.
    const script = `(declare-fun g (Int) Int) (assert (forall ((i Int)) (< 0 (g (+ i 1)) (g i)))) (check-sat)`;
    expect(await verdictsOf(script)).toEqual(["unsat-guess"]);
  });
});

describe.each([
  [
    "2.6",
    "(declare-datatypes ((Option 1) (Point 0)) ((par (T) ((none) (some (item T)))) ((point (px Int) (py Int)))))",
  ],
  [
    "2.5",
    "(declare-datatypes (T) ((Option none (some (item T))))) (declare-datatypes () ((Point (point (px Int) (py Int)))))",
  ],
])("datatypes as SMT-LIB %s spells them", (_, datatypes) => {
  cases(`${datatypes} (declare-const o (Option Point)) (declare-const p Point) (declare-const q Point)`, [
    ["unsat", "a record is its fields", "(= (px p) (px q))", "(= (py p) (py q))", "(distinct p q)"],
    ["unsat", "constructors are injective", "(= (some p) (some q))", "(distinct (px p) (px q))"],
    ["unsat", "and disjoint", "(= (some p) (as none (Option Point)))"],
    ["unsat", "both testers", "(not ((_ is some) o))", "(not (is-none o))"],
    ["sat", "match", "(= 3 (match o ((none 0) ((some z) (px z)))))"],
    [
      "unsat",
      "match binds the field",
      "(= o (some p))",
      "(distinct (px p) (match o ((none 0) ((some z) (px z)))))",
    ],
    ["unsat", "the first case wins", "(match o ((other false) ((some z) true)))"],
    ["unsat", "an update", "(distinct ((_ update-field px) p 1) (point 1 (py p)))"],
  ]);
});

describe("a recursive datatype", () => {
  const LIST = `${FLOATS} (declare-datatypes ((List 0)) (((nil) (cons (head Float32) (tail List)))))
    (declare-const l List) (declare-const k List)`;
  cases(LIST, [
    ["sat", "does no harm unused", "(fp.lt x y)"],
    ["unsat", "nor to a proof", "(fp.lt x y x)", "(distinct l k)"],
    ["sat", "is opened as far as it is read", "((_ is cons) l)", "((_ is cons) (tail l))", "(distinct l k)"],
    ["unsat", "has injective constructors", "(= (cons x l) (cons y k))", "(distinct l k)"],
  ]);

  test("has no model that is a cycle", async () => {
    expect(await verdictsOf(`${LIST} (assert (= l (cons x l))) (check-sat)`)).toEqual(["unsat-guess"]);
  });
});

describe("depth does not overflow the stack", () => {
  const DEPTH = 12_000;
  const nested = (open, core, close) =>
    `${Array.from({ length: DEPTH }, (_, i) => open(DEPTH - 1 - i)).join("")}${core}${Array.from({ length: DEPTH }, (_, i) => close(i)).join("")}`;
  const stores = nested(
    () => "(store ",
    "a",
    (i) => ` ${i} ${i + 1})`,
  );
  cases(
    `(declare-const a (Array Int Int)) (declare-const n Int) (declare-const p Bool) (declare-const q Bool)
     (declare-datatype Box ((box (item Int))))`,
    [
      ["unsat", "stores", `(distinct (select ${stores} 0) 1)`],
      ["sat", "stores in a model", `(= (select ${stores} (- 1)) 7)`],
      [
        "sat",
        "sums",
        `(= ${nested(
          () => "(+ 1 ",
          "n",
          () => ")",
        )} 0)`,
      ],
      [
        "unsat",
        "records",
        `(distinct n ${nested(
          () => "(item (box ",
          "n",
          () => "))",
        )})`,
      ],
      [
        "sat",
        "ites of arrays",
        `(= 1 (select ${nested(
          () => "(ite p ",
          "a",
          (i) => ` (store a ${i} 0))`,
        )} 0))`,
      ],
      [
        "sat",
        "a quantifier's body",
        `(forall ((b Bool)) ${nested(
          () => "(or p (and q ",
          "b",
          () => "))",
        )})`,
      ],
    ],
  );
});
