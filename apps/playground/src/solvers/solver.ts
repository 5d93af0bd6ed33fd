// What the page needs of whatever solves its scripts: a server, or a worker in the browser.
import type { Answer, Failure, JobOptions, JobProgress } from "@stagesat/jobs";

/** The options that the controls may give. */
export interface Offer {
  readonly strategies: readonly string[];
  readonly longestTimeout: number;
}

export interface Watcher {
  /** From its first call on, the run can be cancelled. */
  onState(state: string): void;
  onProgress(progress: JobProgress): void;
}

/** It has one run at a time. */
export interface Solver {
  offer(): Promise<Offer>;
  solve(script: string, options: JobOptions, watcher: Watcher): Promise<Partial<Answer>>;
  /** The run then ends with what it has. Without a run, this does nothing. */
  cancel(): Promise<void>;
}

export const refusalOf = (failure: Failure): Error => new Error(failure.message, { cause: failure });

/** What to show for an error, which is a fault of the page's own unless a solver threw it. */
export const failureOf = (error: unknown): Failure =>
  ((error as Error).cause as Failure | undefined) ?? {
    code: "internal",
    message: `internal error: ${error}`,
  };
