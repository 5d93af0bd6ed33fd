// Shares the main thread between its own search, the proof, the workers' reports and the caller.
import type { Term } from "@stagesat/terms";
import { type Clock, unguarded } from "./clock.js";
import type { Progress } from "./outcome.js";
import type { Plan } from "./plan.js";
import { Prover } from "./prover.js";
import { type Search, Searcher } from "./searcher.js";
import type { Stopwatch } from "./stopwatch.js";
import type { ThreadPool } from "./threads.js";

/** Most problems are solved in less time than a worker takes to start, so workers wait this long. */
const SECONDS_ALONE = 0.4;
const SECONDS_BETWEEN_REPORTS = 0.05;
const IDLE_MILLISECONDS = 5;

/**
 * From so many of the search's operations on, the proof gets this many for each of them. Most models need
 * less than the head start, and most proofs only the first turn. Most other models come within a second.
 */
const PROOF_SHARES = [
  { from: 2e6, until: 1.2e7, share: 1.5 },
  { from: 1.2e7, until: 1.5e8, share: 0.2 },
  { from: 1.5e8, until: Number.POSITIVE_INFINITY, share: 2 },
];

export interface Race extends Search {
  readonly parts: readonly (readonly Term[])[];
  readonly threads: number;
  readonly clock: Clock;
  readonly stopwatch: Stopwatch;
  readonly onProgress?: (progress: Progress) => void;
}

export interface Finish {
  readonly refuted?: Prover["refuted"];
  /** Whether a whole schedule ran, and not only until time was up. */
  readonly ranInFull: boolean;
}

/** The operations that the proof may have had, once the search has had these. */
function proofAllowance(plan: Plan, searched: number): number {
  if (!plan.search) return plan.usesAllTime ? Number.POSITIVE_INFINITY : plan.operations;
  return PROOF_SHARES.reduce(
    (sum, { from, until, share }) => sum + share * Math.max(Math.min(searched, until) - from, 0),
    0,
  );
}

/** Returns at the first answer, when every thread has finished, or when time is up. */
export async function race(setup: Race): Promise<Finish> {
  const { parts, plan, threads, standings, clock, stopwatch, onProgress } = setup;
  const prover = new Prover(parts, setup);
  const searcher = new Searcher({ ...setup, adjustStart: prover.adjustStart }, { index: 0, count: threads });
  const workersDue = clock.seconds + SECONDS_ALONE;
  let reportDue = 0;
  let pool: ThreadPool | undefined;
  try {
    while (!standings.allSolved && !prover.refuted && !clock.expired) {
      // A worker must be sent the problem and compile it again, which is no use near the end of the time.
      const wantsHelp = clock.seconds > workersDue && clock.secondsLeft > clock.seconds / 2;
      if (threads > 1 && !pool && (searcher.finished || wantsHelp)) {
        pool = new (await import("./threads.js")).ThreadPool(parts, plan, threads, standings);
      }
      pool?.synchronize();
      const proves = !prover.finished && prover.operations < proofAllowance(plan, searcher.operations);
      stopwatch.enter(proves ? "prove" : "search");
      if (proves) await prover.step();
      else if (!searcher.finished) await searcher.step();
      else if (pool && !pool.finished) await new Promise((resolve) => setTimeout(resolve, IDLE_MILLISECONDS));
      else return { ranInFull: true };
      if (onProgress && clock.seconds >= reportDue) {
        const { stage, evaluations } = standings;
        const [score, violated] = [standings.total("value"), standings.total("violated")];
        onProgress({ stage, score, violated, evaluations, seconds: clock.seconds });
        reportDue = clock.seconds + SECONDS_BETWEEN_REPORTS;
      }
      await clock.breathe(setup.guard !== unguarded);
    }
    return { refuted: prover.refuted, ranInFull: plan.search && plan.usesAllTime && searcher.ranInFull };
  } finally {
    pool?.close();
  }
}
