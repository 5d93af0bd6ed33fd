// The pool of worker threads that search beside the main one.
import { Worker } from "node:worker_threads";
import { InternalError, packTerms, type Term } from "@stagesat/terms";
import { OptimizerError } from "./errors.js";
import type { Plan } from "./plan.js";
import type { Standings } from "./standings.js";
import type { Assignment, Report } from "./thread-messages.js";

export class ThreadPool {
  readonly #workers: Worker[] = [];
  readonly #standings: Standings;
  readonly #solved: Int32Array;
  #running: number;
  #failure?: Error;

  /** Starts all threads but the first, which is the caller's. */
  constructor(parts: readonly (readonly Term[])[], plan: Plan, threads: number, standings: Standings) {
    this.#standings = standings;
    this.#solved = new Int32Array(new SharedArrayBuffer(4 * parts.length));
    this.#running = threads - 1;
    this.synchronize();
    const packed = parts.map((part, index) => packTerms(standings.isSolved(index) ? [] : part));
    for (let index = 1; index < threads; index++) {
      const workerData: Assignment = {
        parts: packed,
        plan,
        share: { index, count: threads },
        solved: this.#solved,
      };
      // Flags such as --input-type apply to the host program, and would stop a worker from loading.
      const worker = new Worker(new URL("./worker.js", import.meta.url), { workerData, execArgv: [] });
      worker.on("message", (report: Report) => this.#receive(report));
      worker.on("error", (cause: Error) => {
        this.#failure ??= new InternalError(`a worker thread failed: ${cause.message}`, { cause });
      });
      worker.on("exit", () => this.#running--);
      this.#workers.push(worker);
    }
  }

  get finished(): boolean {
    return this.#running === 0;
  }

  /** Tells the workers which parts are solved, and throws if one of them has failed. */
  synchronize(): void {
    if (this.#failure) throw this.#failure;
    for (const part of this.#solved.keys())
      if (this.#standings.isSolved(part)) Atomics.store(this.#solved, part, 1);
  }

  close(): void {
    for (const worker of this.#workers) void worker.terminate();
  }

  #receive(report: Report): void {
    if (report.kind === "failure") {
      this.#failure ??= report.byOptimizer
        ? new OptimizerError(report.message)
        : new InternalError(report.message);
      return;
    }
    this.#standings.evaluations += report.evaluations;
    for (const [part, incumbent] of report.incumbents.entries())
      if (incumbent) this.#standings.offer(part, incumbent);
  }
}
