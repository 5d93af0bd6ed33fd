// What a new process solves for practice. V8 optimizes code only once it has run many times, and until
// then a small query costs about twice as much.
import type { Task } from "./messages.js";

const FORMATS = ["8 24", "11 53"];
const COMPARISONS = ["fp.lt", "fp.leq", "fp.gt", "fp.geq"];
const OPERATIONS = ["fp.add", "fp.mul", "fp.sub", "fp.div"];

/** An easy query over floats and bit-vectors, which differs a little with `index`. */
export function practiceTask(index: number): Task {
  const format = FORMATS[index % 2];
  const number = (value: number): string => `((_ to_fp ${format}) RNE ${value}.5)`;
  const steps = OPERATIONS.map((operation, i) => {
    const comparison = COMPARISONS[(i + (index >> 1)) % 4];
    return `(declare-fun x${i} () (_ FloatingPoint ${format})) (declare-fun w${i} () (_ BitVec 32))
      (assert (let ((a (${operation} roundNearestTiesToEven x${i} ${number(index)})))
        (let ((b (ite (fp.isNegative a) (fp.neg a) (fp.abs a))))
          (and (not (fp.isNaN a)) (not (fp.isInfinite x${i})) (${comparison} b (fp.add RNE y ${number(i)}))))))
      (assert (let ((f ((_ to_fp 8 24) (concat ((_ extract 31 8) w${i}) #b00000001))))
        (or (fp.eq f (fp #b0 #x7f #b00000000000000000000001)) (bvult (bvadd w${i} (_ bv3 32)) #x40000000))))`;
  });
  return {
    script: `(set-logic QF_BVFP) (set-info :source |practice|) (declare-fun y () (_ FloatingPoint ${format}))
      (assert (= false (fp.isZero y))) ${steps.join("\n")} (check-sat) (exit)`,
    options: { starts: 1 },
    limits: { seconds: 600, answerBytes: Number.MAX_SAFE_INTEGER },
  };
}
