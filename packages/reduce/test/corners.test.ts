// Corners of the reductions at which a lemma that looks valid is not.
import { solve } from "@stagesat/session";
import { expect, test } from "vitest";

const SATISFIABLE = {
  "a quotient by zero in a case that is not taken at first": `
    (declare-const c Bool) (declare-const r Real) (declare-const x (_ BitVec 4)) (declare-const y (_ BitVec 4)) (declare-const z (_ BitVec 32))
    (assert (or (and c (= y #x3) (= r 1) (= (/ (ite c r (to_real (bv2nat x))) (/ (to_real (bv2nat y)) 3)) (/ 2 5)))
      (and (not c) (= y #x0) (= x #x5) (= (bvmul z z) #x12343931))))`,
  "the same for div": `
    (declare-const c Bool) (declare-const r Int) (declare-const x (_ BitVec 1)) (declare-const y (_ BitVec 2)) (declare-const z (_ BitVec 32))
    (assert (or (and c (= y #b11) (= r 100) (= (div (ite c r (- (bv2nat x) 3)) (bv2nat y)) (- 3)))
      (and (not c) (= y #b00) (= x #b0) (= (bvmul z z) #x12343931))))`,
  "a divisor whose numerator is zero": `
    (declare-const c Bool) (declare-const y (_ BitVec 2)) (declare-const z (_ BitVec 2))
    (assert (not (= y #b00)))(assert (= (bvand y z) #b11))
    (assert (< (ite (= z #b00) (/ 1.0 (/ 0.0 (to_real (bv2nat y)))) 5.0) (+ 6.0 (to_real (bv2nat z)))))`,
  "a record with one value, over a recursive index": `
    (declare-datatype L ((nil) (cons (tl L)))) (declare-datatype Unit ((unit))) (declare-datatype R ((mk (f (Array L Unit)))))
    (declare-const r R) (declare-const a (Array R Int)) (declare-const b (Array R Int))
    (assert (= (store ((as const (Array R Int)) 0) r 1) ((as const (Array R Int)) 1)))`,
};

test.each(Object.entries(SATISFIABLE))("%s", async (_, script) => {
  expect((await solve(`${script} (check-sat)`))[0].verdict).toBe("sat");
});

test("a number is not rounded to a format whose values cannot be written down", async () => {
  const script = "(declare-const r Real) (assert (fp.isSubnormal ((_ to_fp 32 5) RNE r))) (check-sat)";
  await expect(solve(script)).rejects.toThrow(/limited to formats of 19 exponent bits/);
});
