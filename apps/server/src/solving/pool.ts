// The warm threads that solve, so that the event loop never does.
//
// A run is stopped in two steps. It is asked first, which keeps its thread and that thread's compiled code.
// One that does not answer, as in the middle of a huge term, has its thread killed and replaced.
import { setFlagsFromString } from "node:v8";
import type { JsonResult } from "@stagesat/session";
import { Piscina } from "piscina";
import { type Failure, failureOf, messageOf } from "../failure.js";
import type { Settings } from "../flags.js";
import type { Answer } from "../jobs/format.js";
import type { JobProgress } from "../jobs/jobs.js";
import { log } from "../log.js";
import type { Assignment, Envelope, Report, Task } from "./messages.js";
import { practiceTask } from "./warm-up.js";

/** How long a run has to stop when asked, and to overstay its limit, so that a timeout equal to that ends well. */
const GRACE_MILLISECONDS = 1000;

/**
 * On a stream of small queries, V8's optimizer takes as much processor time as the solving. Optimizing later
 * and inlining less gives about a quarter more queries a second.
 */
const V8_FLAGS = "--interrupt-budget=1000000 --max-inlined-bytecode-size=30";

const timeLimit = (seconds: number): Failure => ({
  code: "time-limit",
  message: `the script did not end within ${seconds} seconds (--max-time)`,
});

export class SolverPool {
  readonly #threads: Piscina<Assignment, void>;
  readonly #megabytes: number;
  readonly #receivers = new Map<number, (report: Report) => void>();
  #tickets = 0;

  /** Resolves when the threads are warm. */
  static async start(settings: Settings): Promise<SolverPool> {
    setFlagsFromString(V8_FLAGS);
    const pool = new SolverPool(settings);
    const warmUp = async (): Promise<void> => {
      for (let index = 0; index < settings["warm-up"]; index++) {
        const { error } = await pool.run(practiceTask(index), new AbortController().signal, () => {});
        if (error) throw new Error(`the solver could not start: ${error.message}`);
      }
    };
    await Promise.all(Array.from({ length: settings.workers }, warmUp));
    return pool;
  }

  private constructor({ workers, "max-memory": megabytes }: Settings) {
    this.#megabytes = megabytes;
    this.#threads = new Piscina({
      // Every chunk of the build is in one folder with the thread's entry.
      filename: new URL("./thread.js", import.meta.url).href,
      minThreads: workers,
      maxThreads: workers,
      resourceLimits: { maxOldGenerationSizeMb: megabytes },
      // An idle thread must turn its event loop, to reap the threads of a search.
      atomics: "disabled",
      recordTiming: false,
    });
    this.#threads.on("message", ({ ticket, report }: Envelope) => this.#receivers.get(ticket)?.(report));
    this.#threads.on("error", (error) => log("an idle thread failed", { cause: messageOf(error) }));
  }

  /** Never rejects. The caller keeps to one run for each thread, since the time limit starts at once. */
  async run(task: Task, signal: AbortSignal, onProgress: (progress: JobProgress) => void): Promise<Answer> {
    const ticket = this.#tickets++;
    const results: JsonResult[] = [];
    let output = "";
    let error: Failure | undefined;
    const ended = new Promise<void>((resolve) =>
      this.#receivers.set(ticket, (report) => {
        if (report.kind === "progress") return onProgress(report.progress);
        output += report.output;
        if (report.kind === "result") results.push(JSON.parse(report.json));
        else {
          error ??= report.error;
          resolve();
        }
      }),
    );

    const stop = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
    const kill = new AbortController();
    let killTimer: NodeJS.Timeout | undefined;
    const askToStop = (): void => {
      Atomics.store(stop, 0, 1);
      killTimer ??= setTimeout(() => kill.abort(), GRACE_MILLISECONDS);
    };
    const onTimeUp = (): void => {
      error ??= timeLimit(task.limits.seconds);
      askToStop();
    };
    const limitTimer = setTimeout(onTimeUp, 1000 * task.limits.seconds + GRACE_MILLISECONDS);
    signal.addEventListener("abort", askToStop);
    if (signal.aborted) askToStop();

    try {
      await this.#threads.run({ ...task, ticket, stop }, { signal: kill.signal });
      // Reports travel on another port than piscina's own reply, and may come after it.
      await ended;
    } catch (cause) {
      if (!kill.signal.aborted) error ??= this.#crash(cause);
    }
    clearTimeout(limitTimer);
    clearTimeout(killTimer);
    signal.removeEventListener("abort", askToStop);
    this.#receivers.delete(ticket);
    if (error?.code === "internal") log("a run failed", { cause: error.message });
    return { results, output, error, seed: task.seed };
  }

  #crash(cause: unknown): Failure {
    if ((cause as NodeJS.ErrnoException).code !== "ERR_WORKER_OUT_OF_MEMORY") return failureOf(cause);
    const message = `the script needs more than ${this.#megabytes} MB of memory (--max-memory)`;
    return { code: "memory-limit", message };
  }
}
