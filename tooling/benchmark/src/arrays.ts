// How time and memory grow with the reads and writes of an array.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { markdownTable } from "./report.js";
import { folder, solving, usageOf } from "./usage.js";

const SIZES = [500, 5000];
const word = (value: number): string => `(_ bv${value} 32)`;

const INDICES: Record<string, (i: number) => string> = {
  Constant: word,
  "A base and an offset": (i) => `(bvadd base ${word(i)})`,
  "A variable each": (i) => `i${i}`,
};

/** Writes a positive float at each index, and then reads at each. The claim that one is not positive is unsatisfiable. */
function script(size: number, index: (i: number) => string, isSatisfiable: boolean): string {
  const all = Array.from({ length: size }, (_, i) => i);
  const read = (i: number): string => `(select m${size} ${index(i)})`;
  return [
    "(define-sort Memory () (Array (_ BitVec 32) Float32))",
    "(declare-const m0 Memory) (declare-const base (_ BitVec 32))",
    ...all.flatMap((i) => [
      `(declare-const i${i} (_ BitVec 32)) (declare-const x${i} Float32) (assert (fp.isPositive x${i}))`,
      `(define-fun m${i + 1} () Memory (store m${i} ${index(i)} x${i}))`,
    ]),
    ...all.slice(1).map((i) => `(assert (fp.lt ${read(i)} ((_ to_fp 8 24) RNE ${i + 1})))`),
    `(assert (${isSatisfiable ? "fp.isNormal" : "fp.isNegative"} ${read(0)}))`,
    "(check-sat)",
  ].join("\n");
}

const bare = usageOf(["-e", "0"]);
const rows = Object.entries(INDICES).flatMap(([name, index]) =>
  [true, false].map((isSatisfiable) => {
    const [small, large] = SIZES.map((size) => {
      const file = join(folder, "array.smt2");
      writeFileSync(file, script(size, index, isSatisfiable));
      return solving(file, "--threads=1", "--timeout=60");
    });
    const growth = (["seconds", "peakBytes"] as const).map(
      (field) => `${((large[field] - bare[field]) / (small[field] - bare[field])).toFixed(1)}×`,
    );
    return [name, `${small.verdict}, ${large.verdict}`, `${large.seconds.toFixed(2)} s`, ...growth];
  }),
);
console.log(markdownTable(["Indices", "Verdicts", `${SIZES[1]} writes and reads`, "Time", "Memory"], rows));
