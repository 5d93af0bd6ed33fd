// Shares the main thread between its own search, the workers' reports and the caller.
import type { Term } from "@stagesat/terms";
import type { Clock } from "./clock.js";
import type { Progress } from "./outcome.js";
import { type Search, Searcher } from "./searcher.js";
import type { ThreadPool } from "./threads.js";

/** Most problems are solved in less time than a worker takes to start, so workers wait this long. */
const SECONDS_ALONE = 0.15;
const SECONDS_BETWEEN_REPORTS = 0.05;
const IDLE_MILLISECONDS = 5;

export interface Race extends Search {
  readonly parts: readonly (readonly Term[])[];
  readonly threads: number;
  readonly clock: Clock;
  readonly onProgress?: (progress: Progress) => void;
}

/** Returns when every part is solved, every thread has finished, or time is up. True if the schedule ended. */
export async function race(setup: Race): Promise<boolean> {
  const { parts, plan, threads, standings, clock, onProgress } = setup;
  const searcher = new Searcher(setup, { index: 0, count: threads });
  const workersDue = clock.seconds + SECONDS_ALONE;
  let reportDue = 0;
  let pool: ThreadPool | undefined;
  try {
    while (!standings.allSolved && !clock.expired) {
      if (threads > 1 && !pool && (searcher.finished || clock.seconds > workersDue)) {
        pool = new (await import("./threads.js")).ThreadPool(parts, plan, threads, standings);
      }
      pool?.synchronize();
      if (!searcher.finished) await searcher.step();
      else if (pool && !pool.finished) await new Promise((resolve) => setTimeout(resolve, IDLE_MILLISECONDS));
      else return true;
      if (onProgress && clock.seconds >= reportDue) {
        const { stage, evaluations } = standings;
        const [score, violated] = [standings.total("value"), standings.total("violated")];
        onProgress({ stage, score, violated, evaluations, seconds: clock.seconds });
        reportDue = clock.seconds + SECONDS_BETWEEN_REPORTS;
      }
      await clock.breathe();
    }
    return plan.usesAllTime && searcher.ranInFull;
  } finally {
    pool?.close();
  }
}
