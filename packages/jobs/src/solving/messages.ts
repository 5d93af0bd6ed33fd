// What passes between the pool and its solver processes.
import type { Failure } from "../failure.js";
import type { StoredJob } from "../format.js";
import type { JobProgress } from "../jobs.js";
import type { JobOptions } from "../options.js";

export interface Task {
  readonly script: string;
  readonly options: Omit<JobOptions, "seeds">;
  readonly limits: StoredJob["limits"];
  /** Labels the progress and the answer, in a job that has several runs. */
  readonly seed?: number;
}

/** Goes to a process over Node's channel. */
export type Order = { readonly kind: "run"; readonly task: Task } | { readonly kind: "stop" };

export interface Ended {
  readonly kind: "end";
  readonly output: string;
  readonly error?: Failure;
  /** How much the process has grown since it started. */
  readonly keptBytes: number;
}

/** Comes back as a line of JSON. Results are sent as they come, so that they survive a process that dies later. */
export type Report =
  | { readonly kind: "ready" }
  | { readonly kind: "progress"; readonly progress: JobProgress }
  | { readonly kind: "result"; readonly json: string; readonly output: string }
  | Ended;

/** The descriptor for reports. Node's channel would hold back a large one until the event loop turns. */
export const REPORTS = 3;

/** What the watchdog writes to stderr before it kills its process. */
export const OVER_LIMIT = "the run is over its memory limit";

export const IDLE = 0;
export const CONDEMNED = -1;

export interface Watch {
  /** The id of the pool's process. */
  readonly parent: number;
  /** Shared memory: the resident size in MB that the run may reach, or else one of the two marks. */
  readonly ceiling: Int32Array;
}
