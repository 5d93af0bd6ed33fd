// A job is one run for each of its seeds. This says what each run does, and whose answer is the job's.
import type { JsonResult } from "@stagesat/session";
import type { Answer, StoredJob } from "./format.js";
import type { Task } from "./solving/messages.js";

export const runsOf = (job: StoredJob): number => job.options.seeds ?? 1;

export function taskOf(job: StoredJob, script: string, run: number): Task {
  const { seeds = 1, ...options } = job.options;
  // A lone run is left to the script's own :random-seed.
  if (seeds === 1) return { script, options, limits: job.limits };
  const seed = Number(BigInt.asUintN(53, BigInt(options.seed ?? 0) + BigInt(run)));
  return { script, options: { ...options, seed }, limits: job.limits, seed };
}

const isDecided = ({ verdict }: JsonResult): boolean => verdict === "sat" || verdict === "unsat";

/** No other seed could do better: each `check-sat` has sat or unsat, or the script is at fault. */
export const isFinal = ({ results, error }: Answer): boolean =>
  error ? error.code === "bad-input" : results.every(isDecided);

function shortfall({ results, error }: Answer): number[] {
  const scores = results.map((result) =>
    result.verdict === "sat" || result.verdict === "unsat" ? 0 : (result.score ?? Number.MAX_VALUE),
  );
  return [error ? 1 : 0, -results.filter(isDecided).length, scores.reduce((sum, score) => sum + score, 0)];
}

/** Of runs that all fell short: one with no error, then with the most verdicts, then with the least score. */
export function bestOf(answers: readonly Answer[]): Answer {
  const ranked = answers.map((answer) => ({ answer, by: shortfall(answer) }));
  return ranked.sort((a, b) => a.by[0] - b.by[0] || a.by[1] - b.by[1] || a.by[2] - b.by[2])[0].answer;
}
