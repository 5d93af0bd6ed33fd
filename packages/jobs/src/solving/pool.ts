// The warm processes that solve. Threads would not do: V8 ends a whole process on some failed allocations,
// and only a process has a memory of its own to measure.
//
// A run is stopped in two steps. It is asked first, which keeps its process and that process's compiled code.
// One that does not answer, as in the middle of a huge term, has its process killed and replaced.
import type { JsonResult } from "@stagesat/session";
import { type Failure, STOPPED } from "../failure.js";
import type { Answer } from "../format.js";
import type { JobProgress } from "../jobs.js";
import { MEGABYTE, type PoolSettings } from "../settings.js";
import type { Task } from "./messages.js";
import { type Death, SolverProcess } from "./solver-process.js";
import { practiceTask } from "./warm-up.js";

/** How long a run has to stop when asked, and to overstay its limit, so that a timeout equal to that ends well. */
const GRACE_MILLISECONDS = 1000;

/** A process that has kept more than this from its runs is replaced. Small queries level off well below it. */
const MOST_BYTES_KEPT = 192 * MEGABYTE;

const timeLimit = (seconds: number): Failure => ({
  code: "time-limit",
  message: `the script did not end within ${seconds} seconds (--max-time)`,
});

export class SolverPool {
  readonly #settings: PoolSettings;
  readonly #all = new Set<SolverProcess>();
  readonly #idle = new Set<SolverProcess>();
  #isClosed = false;

  /** Resolves when the processes are warm. */
  static async start(settings: PoolSettings): Promise<SolverPool> {
    const pool = new SolverPool(settings);
    const warmUp = async (): Promise<void> => {
      for (let index = 0; index < settings["warm-up"]; index++) {
        const { error } = await pool.run(practiceTask(index), new AbortController().signal, () => {});
        if (!error) continue;
        await pool.close();
        throw new Error(`the solver could not start: ${error.message}`);
      }
    };
    await Promise.all(Array.from({ length: settings.workers }, warmUp));
    return pool;
  }

  private constructor(settings: PoolSettings) {
    this.#settings = settings;
  }

  /** Never rejects. The caller keeps to `workers` runs at a time, since each gets a process at once. */
  async run(task: Task, signal: AbortSignal, onProgress: (progress: JobProgress) => void): Promise<Answer> {
    const results: JsonResult[] = [];
    let output = "";
    let error: Failure | undefined;
    if (this.#isClosed) return { results, output, error: STOPPED, seed: task.seed };

    const [solver = this.#spawn()] = this.#idle;
    this.#idle.delete(solver);
    let isSpent = false;
    const ended = new Promise<void>((resolve) => {
      solver.listener = (news) => {
        if (news.kind === "progress") return onProgress(news.progress);
        if (news.kind !== "death") output += news.output;
        if (news.kind === "result") return void results.push(JSON.parse(news.json));
        if (news.kind === "end") error ??= this.#logged(news.error);
        else if (!isSpent) error ??= this.#explain(news.death);
        isSpent ||= news.kind === "death" || news.keptBytes > MOST_BYTES_KEPT;
        resolve();
      };
    });

    let killTimer: NodeJS.Timeout | undefined;
    const askToStop = (): void => {
      solver.send({ kind: "stop" });
      killTimer ??= setTimeout(() => {
        isSpent = true;
        solver.kill();
      }, GRACE_MILLISECONDS);
    };
    const onTimeUp = (): void => {
      error ??= timeLimit(task.limits.seconds);
      askToStop();
    };
    await solver.ready;
    solver.send({ kind: "run", task });
    const limitTimer = setTimeout(onTimeUp, 1000 * task.limits.seconds + GRACE_MILLISECONDS);
    signal.addEventListener("abort", askToStop);
    if (signal.aborted) askToStop();

    await ended;
    clearTimeout(limitTimer);
    clearTimeout(killTimer);
    signal.removeEventListener("abort", askToStop);
    if (isSpent) this.#replace(solver);
    else this.#rest(solver);
    return { results, output, error, seed: task.seed };
  }

  /** Kills every process, and resolves when all are gone. */
  async close(): Promise<void> {
    this.#isClosed = true;
    for (const solver of this.#all) solver.kill();
    await Promise.all([...this.#all].map(({ closed }) => closed));
  }

  #spawn(): SolverProcess {
    const solver = new SolverProcess(this.#settings["max-memory"]);
    this.#all.add(solver);
    void solver.closed.then(() => this.#all.delete(solver));
    return solver;
  }

  /** One that dies idle is replaced only when a run needs it, so that a broken installation does not spin. */
  #rest(solver: SolverProcess): void {
    this.#idle.add(solver);
    solver.listener = (news) => {
      if (news.kind !== "death") return;
      this.#idle.delete(solver);
      const { cause, stderr } = news.death;
      if (!this.#isClosed) this.#settings.log("an idle solver process died", { cause, stderr });
    };
  }

  #replace(solver: SolverProcess): void {
    solver.listener = () => {};
    solver.kill();
    if (!this.#isClosed) this.#rest(this.#spawn());
  }

  #logged(failure: Failure | undefined, stderr?: string): Failure | undefined {
    if (failure?.code === "internal") this.#settings.log("a run failed", { cause: failure.message, stderr });
    return failure;
  }

  #explain({ cause, isOutOfMemory, stderr }: Death): Failure | undefined {
    if (this.#isClosed) return STOPPED;
    if (!isOutOfMemory)
      return this.#logged({ code: "internal", message: `the solver process ${cause}` }, stderr);
    const message = `the script needs more than ${this.#settings["max-memory"]} MB of memory (--max-memory)`;
    return { code: "memory-limit", message };
  }
}
