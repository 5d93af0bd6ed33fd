import { expect, test } from "vitest";
import { solve } from "../src/index.js";

const PRELUDE = `(declare-const x Float32) (declare-const y Float32) (declare-const d Float64) (declare-const h Float16)
  (declare-const q Float128) (declare-const m RoundingMode) (declare-const b (_ BitVec 32)) (declare-const w (_ BitVec 100))
  (define-fun one () Float32 ((_ to_fp 8 24) RNE 1)) (define-fun plus () Float32 (_ +zero 8 24)) (define-fun minus () Float32 (_ -zero 8 24))`;

test.each([
  ["sat", "(and (not (fp.lt x y)) (not (fp.geq x y)))"],
  ["sat", "(and (fp.eq x y) (distinct x y))"],
  ["sat", "(distinct (fp.add RNE x plus) x)"],
  ["sat", "(and (fp.isZero (fp.sub m one one)) (fp.isNegative (fp.sub m one one)))"],
  ["sat", "(fp.lt (fp.div RTN one x) (fp.div RTP one x) (fp.sqrt RNA y) one)"],
  ["sat", "(fp.eq (fp.rem d ((_ to_fp 11 53) RNE 7)) ((_ to_fp 11 53) RNE (- 3)))"],
  ["sat", "(fp.eq (fp.mul RNE h h) ((_ to_fp 5 11) RNE 6.25))"],
  ["sat", "(fp.eq (fp.add RNE q q) ((_ to_fp 15 113) RNE 0.3))"],
  ["sat", "(= (bvadd w w w) ((_ zero_extend 68) #x0000c003))"],
  ["sat", "(and (fp.isNaN ((_ to_fp 8 24) b)) (= ((_ extract 7 0) b) #x5a) (bvslt b #x00000000))"],
  ["sat", "(= (bvand (fp.to_ieee_bv (fp.mul RNE x x)) #x7f80000f) #x43000005)"],
  ["sat", "(distinct (fp.min plus minus) (fp.min minus plus))"],
  [
    "sat",
    "(and (fp.isInfinite x) (fp.isNaN y) (= ((_ fp.to_sbv 8) RNE x) #x05) (= ((_ fp.to_sbv 8) RNE y) #x06))",
  ],
  ["sat", "(distinct (fp.to_ieee_bv (_ NaN 8 24)) #x7fc00000)"],
  ["unsat", "(distinct (fp.max plus minus) (fp.max plus minus))"],
  ["unsat", "(and (fp.isNaN x) (fp.isNaN y) (distinct x y))"],
  ["unsat", "(and (fp.eq x one) (fp.isZero (fp.mul m x x)))"],
])("%s: %s", async (verdict, formula) => {
  const [result] = await solve(`${PRELUDE} (assert ${formula}) (check-sat)`);
  expect(result.verdict).toBe(verdict);
});
