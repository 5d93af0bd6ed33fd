// How the CLI uses threads, memory and time, on generated formulas. Every figure is a ratio within the run.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { markdownTable } from "./report.js";
import { folder, solving, usageOf } from "./usage.js";

/** A loop, unrolled as a model checker would, with a claim at its end that has no model and no cheap proof. */
function unrolledLoop(steps: number): string {
  const lines = ["(declare-const s0 Float64)"];
  for (let i = 1; i <= steps; i++) {
    lines.push(
      `(declare-const u${i} Float64) (declare-const s${i} Float64)`,
      `(assert (= s${i} (fp.add RNE (fp.mul RNE s${i - 1} ((_ to_fp 11 53) RNE 0.75)) u${i})))`,
      `(assert (or (fp.lt s${i} ((_ to_fp 11 53) RNE ${i}.5)) (fp.gt u${i} s${i - 1})))`,
    );
  }
  lines.push(`(assert (fp.lt (fp.rem s${steps} s0) (fp.rem s${steps} (fp.neg s0))))`, "(check-sat)");
  const file = join(folder, `loop-${steps}.smt2`);
  writeFileSync(file, lines.join("\n"));
  return file;
}

const times = (ratio: number): string => `${ratio.toFixed(2)}×`;
const bare = usageOf(["-e", "0"]);
const rows: string[][] = [];

const [one, two] = ["1", "2"].map((threads) =>
  solving(unrolledLoop(50), "--timeout=10", "--without=proof", `--threads=${threads}`),
);
rows.push([
  "Evaluations a second, two threads against one",
  times(two.evaluations / two.seconds / (one.evaluations / one.seconds)),
]);

// One start with the least budgets does little but parse, simplify and compile both objectives.
const compileOnly = [
  "--threads=1",
  "--starts=1",
  "--without=proof,long-run,s3",
  "--budget=s1=1",
  "--budget=s2=1",
];
const sizes = [200, 2000];
const [small, large] = sizes.map((steps) => solving(unrolledLoop(steps), ...compileOnly));
for (const [what, field] of [
  ["time", "seconds"],
  ["memory", "peakBytes"],
] as const) {
  rows.push([
    `${sizes.join(" to ")} steps: ${what} beyond bare Node's`,
    times((large[field] - bare[field]) / (small[field] - bare[field])),
  ]);
}

// On this formula the limits fall in parsing, simplifying, compiling, searching and proving in turn.
const huge = unrolledLoop(30_000);
const timedOut = [0.2, 0.5, 1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12].map((limit) => ({
  limit,
  ...solving(huge, `--timeout=${limit}`),
}));
for (const [what, field] of [
  ["reply", "secondsToReply"],
  ["exit", "seconds"],
] as const) {
  const overrun = Math.max(...timedOut.map((run) => run[field] - run.limit));
  rows.push([`The latest ${what} after a timeout, on 30,000 steps`, `${overrun.toFixed(2)} s`]);
}

const files = process.argv.slice(2);
if (files.length > 0) {
  const peak = Math.max(...files.map((file) => solving(file, "--threads=1", "--timeout=10").peakBytes));
  rows.push([
    `Peak memory on ${files.length} files, one thread, against bare Node's`,
    times(peak / bare.peakBytes),
  ]);
}

console.log(markdownTable(["Measure", "Result"], rows));
