// Follows jobs to their end. Notices make that prompt, and a slow poll makes up for any that are lost.
import { EventEmitter } from "node:events";
import { Refusal } from "./failure.js";
import type { Job, JobProgress, Jobs, Notice } from "./jobs.js";

const POLL_MILLISECONDS = 1000;

export interface Observer {
  /** Ends the wait, which then rejects with the signal's reason. */
  readonly signal: AbortSignal;
  /** Told of the job at every reading, changed or not. */
  readonly onJob?: (job: Job) => void;
  readonly onProgress?: (progress: JobProgress) => void;
  /** With this, the wait goes on while the store cannot be reached. */
  readonly onOutage?: () => void;
  /** The job's submission, if that began in this tick. No notice can then have been missed, which saves a reading. */
  readonly submitted?: Promise<void>;
}

export class Follower {
  readonly #jobs: Jobs;
  readonly #byJob = new EventEmitter<Record<string, [Notice]>>().setMaxListeners(0);

  constructor(jobs: Jobs) {
    this.#jobs = jobs;
    jobs.notices.on("notice", (notice) => this.#byJob.emit(`job ${notice.id}`, notice));
  }

  /** Rejects with `not-found` if there is no such job. */
  async read(id: string): Promise<Job> {
    const job = await this.#jobs.read(id);
    if (job) return job;
    throw new Refusal("not-found", "there is no job with this id, or it ended too long ago");
  }

  async untilEnded(id: string, { signal, onJob, onProgress, onOutage, submitted }: Observer): Promise<Job> {
    let wake = (): void => {};
    const nextWake = (): Promise<void> =>
      new Promise((resolve) => {
        wake = resolve;
      });
    const onTick = (): void => wake();
    const onNotice = ({ progress, ending }: Notice): void => {
      if (progress) onProgress?.(progress);
      else if (ending || onJob) wake();
    };
    const poll = setInterval(onTick, POLL_MILLISECONDS);
    signal.addEventListener("abort", onTick);
    this.#byJob.on(`job ${id}`, onNotice);
    try {
      if (submitted) await Promise.all([submitted, signal.aborted || nextWake()]);
      for (;;) {
        const woken = nextWake();
        const job = await this.read(id).catch((error: unknown) => {
          if (!onOutage || !(error instanceof Refusal) || error.code !== "unavailable") throw error;
          return onOutage();
        });
        if (job) onJob?.(job);
        if (job?.finishedAt) return job;
        signal.throwIfAborted();
        await woken;
      }
    } finally {
      clearInterval(poll);
      signal.removeEventListener("abort", onTick);
      this.#byJob.off(`job ${id}`, onNotice);
    }
  }
}
