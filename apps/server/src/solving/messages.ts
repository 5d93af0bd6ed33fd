// What passes between the pool and its threads.
import type { Failure } from "../failure.js";
import type { StoredJob } from "../jobs/format.js";
import type { JobProgress } from "../jobs/jobs.js";
import type { JobOptions } from "../jobs/options.js";

export interface Task {
  readonly script: string;
  readonly options: Omit<JobOptions, "seeds">;
  readonly limits: StoredJob["limits"];
  /** Labels the progress and the answer, in a job that has several runs. */
  readonly seed?: number;
}

export interface Assignment extends Task {
  readonly ticket: number;
  /** Shared memory. The pool stores 1 in it to ask the thread to stop. */
  readonly stop: Int32Array;
}

/** Results are sent as they come, so that they survive a thread that is killed later. */
export type Report =
  | { readonly kind: "progress"; readonly progress: JobProgress }
  | { readonly kind: "result"; readonly json: string; readonly output: string }
  | { readonly kind: "end"; readonly output: string; readonly error?: Failure };

export interface Envelope {
  readonly ticket: number;
  readonly report: Report;
}
