// Claims about round-off as people state them. Each holds with the first bound, and has a counterexample with the second.
import { solve } from "@stagesat/session";
import { expect, test } from "vitest";

const PRELUDE = `
  (define-fun f ((r Real)) Float32 ((_ to_fp 8 24) RNE r))
  (define-fun d ((r Real)) Float64 ((_ to_fp 11 53) RNE r))
  (define-fun w ((x Float32)) Float64 ((_ to_fp 11 53) RNE x))
  (define-fun size ((r Real)) Real (ite (>= r 0) r (- r)))
  (define-fun finite ((x Float64)) Bool (not (or (fp.isNaN x) (fp.isInfinite x))))
  (define-fun apart ((s Float32) (t Float64)) Float64 (fp.abs (fp.sub RNE (w s) t)))
  (declare-const x Float32) (declare-const y Float32) (declare-const z Float32)
  (declare-const a Float64) (declare-const b Float64) (declare-const c Float64)
  (define-fun A () Real (fp.to_real a)) (define-fun B () Real (fp.to_real b)) (define-fun C () Real (fp.to_real c))`;

const number = (x) =>
  x < 0 ? `(- ${number(-x)})` : x.toLocaleString("en", { useGrouping: false, maximumSignificantDigits: 17 });
const within = (names, low, high) =>
  [...names]
    .map((name) => {
      const to = "xyz".includes(name) ? "f" : "d";
      return `(assert (fp.leq (${to} ${number(low)}) ${name} (${to} ${number(high)})))`;
    })
    .join(" ");
const twins = (expression) =>
  `(apart ${expression.replaceAll("(k ", "(f ")} ${expression.replaceAll("(k ", "(d ").replace(/\b[xyz]\b/g, "(w $&)")})`;
const U = 2 ** -53;

const CLAIMS = {
  "a sum in another order": [
    `${within("xyz", -100, 100)} (assert (fp.gt (apart (fp.add RNE (fp.add RNE x y) z) (w (fp.add RNE x (fp.add RNE y z)))) (d BOUND)))`,
    4.6e-5,
    3e-5,
  ],
  "a difference of squares against its factors": [
    `${within("xy", 1, 2)} (assert (fp.gt (apart (fp.sub RNE (fp.mul RNE x x) (fp.mul RNE y y)) (fp.mul RNE (fp.add RNE (w x) (w y)) (fp.sub RNE (w x) (w y)))) (d BOUND)))`,
    3.2e-7,
    2.3e-7,
  ],
  "a difference of roots against its rewriting": [
    `${within("a", 1, 1000)} (define-fun p () Float64 (fp.sqrt RNE (fp.add RNE a (d 1)))) (define-fun q () Float64 (fp.sqrt RNE a))
     (assert (fp.gt (fp.abs (fp.sub RNE (fp.sub RNE p q) (fp.div RNE (d 1) (fp.add RNE p q)))) (d BOUND)))`,
    6e-15,
    3e-15,
  ],
  "constants that the twins round differently": [
    `${within("xy", 0, 10)} (assert (fp.gt ${twins("(fp.add RNE (fp.mul RNE (k 0.1) x) (fp.div RNE y (fp.add RNE x (k 3.3))))")} (d BOUND)))`,
    5e-7,
    3e-7,
  ],
  "a length, through the origin": [
    `${within("xy", -10, 10)} (assert (fp.gt ${twins("(fp.sqrt RNE (fp.add RNE (fp.mul RNE x x) (fp.mul RNE y y)))")} (d BOUND)))`,
    1.2e-6,
    9e-7,
  ],
  "directed rounding": [
    `${within("xy", 1, 2)} (assert (fp.gt (fp.sub RNE (w (fp.mul RTP (fp.add RTP x y) y)) (fp.mul RNE (fp.add RNE (w x) (w y)) (w y))) (d BOUND)))`,
    1e-6,
    6e-7,
  ],
  "subnormal results": [
    `${within("xy", 0, 1e-20)} (assert (fp.gt ${twins("(fp.mul RNE x y)")} (d BOUND)))`,
    7.1e-46,
    6.9e-46,
  ],
  "a branch that the twins may take differently, where the function is continuous": [
    `${within("xy", 0, 2)} (assert (fp.gt ${twins("(let ((p (fp.mul RNE x y))) (ite (fp.lt p (k 1)) (fp.mul RNE p p) (fp.sub RNE (fp.add RNE p p) (k 1))))")} (d BOUND)))`,
    6e-7,
    2e-7,
  ],
  "a compensated sum": [
    `${within("x", 1100, 2000)} ${within("yz", 1, 2)} (define-fun s () Float32 (fp.add RNE x y)) (define-fun lost () Float32 (fp.sub RNE (fp.sub RNE s x) y))
     (assert (fp.gt (apart (fp.add RNE s (fp.sub RNE z lost)) (fp.add RNE (fp.add RNE (w x) (w y)) (w z))) (d BOUND)))`,
    6.2e-5,
    6e-5,
  ],
  "a relative error over many binades": [
    `${within("xyz", 1e-9, 1e9)} (define-fun t () Float64 (fp.div RNE (fp.mul RNE (w x) (w y)) (fp.add RNE (w z) (w x))))
     (assert (fp.gt (fp.div RNE (apart (fp.div RNE (fp.mul RNE x y) (fp.add RNE z x)) t) t) (d BOUND)))`,
    1.8e-7,
    1.5e-7,
  ],
  "rounding to cents": [
    `${within("a", 0, 1e9)} (assert (fp.gt (fp.abs (fp.sub RNE (fp.div RNE (fp.roundToIntegral RNA (fp.mul RNE a (d 100))) (d 100)) a)) (d BOUND)))`,
    0.005001,
    0.005,
  ],
  "binary64 against the reals, with a quotient": [
    `${within("abc", 1, 10)} (assert (> (size (- (fp.to_real (fp.div RNE (fp.mul RNE a b) (fp.add RNE c (d 0.1)))) (/ (* A B) (+ C 0.1)))) BOUND))`,
    2.6e-14,
    1.7e-14,
  ],
  "the error of any finite sum": [
    `(assert (finite (fp.add RNE a b))) (assert (> (size (- (fp.to_real (fp.add RNE a b)) (+ A B))) (* BOUND (/ 1 ${BigInt(1 / U)}) (size (+ A B)))))`,
    1,
    0.9,
  ],
  "the error of any finite product, with underflow": [
    `(assert (finite (fp.mul RNE a b)))
     (assert (> (size (- (fp.to_real (fp.mul RNE a b)) (* A B))) (+ (* BOUND (/ 1 ${BigInt(1 / U)}) (size (* A B))) (/ 1 ${1n << 1074n}))))`,
    1,
    0.9,
  ],
  "real inputs that are rounded first": [
    `(declare-const r Real) (declare-const s Real) (assert (<= 1 r 2)) (assert (<= 1 s 2))
     (assert (> (size (- (fp.to_real (fp.mul RNE (d r) (d s))) (* r s))) BOUND))`,
    7e-16,
    6e-16,
  ],
  "a nonlinear claim over bounded reals": [
    `(declare-const r Real) (declare-const s Real) (assert (<= 0 r 1)) (assert (<= 0 s 1)) (assert (> (* r (- 1 r) s (- 1 s)) BOUND))`,
    0.07,
    0.062,
  ],
};

const verdictOf = async (claim, bound) =>
  (await solve(`${PRELUDE} ${claim.replace("BOUND", number(bound))} (check-sat)`))[0].verdict;

test.each(Object.entries(CLAIMS))("%s", async (_, [claim, holds, fails]) => {
  expect([await verdictOf(claim, holds), await verdictOf(claim, fails)]).toEqual(["unsat", "sat"]);
});

test("a jump that the twins may take differently is an error of its whole height", async () => {
  const claim = `${within("xy", 0, 2)} (assert (fp.gt ${twins("(ite (fp.lt (fp.mul RNE x y) (k 1)) x (k 5))")} (d BOUND)))`;
  expect([await verdictOf(claim, 4.6), await verdictOf(claim, 1)]).toEqual(["unsat", "sat"]);
});

test("an overflow in the narrow format is an infinite error", async () => {
  const claim = `${within("xy", 0, 2e19)} (assert (fp.gt ${twins("(fp.mul RNE x y)")} (d BOUND)))`;
  expect(await verdictOf(claim, 1e100)).toBe("sat");
});
