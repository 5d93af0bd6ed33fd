// The page's end of a worker. One that does not stop when asked is ended, and the next order starts another.
import type { Failure } from "@stagesat/jobs";
import type { News, Order, Report } from "../worker/messages.js";

const CANCELLED: Failure = { code: "cancelled", message: "the run was cancelled" };

/** In the server's words for a job that has ended. */
export const stateAfter = (error?: Failure): string =>
  !error ? "done" : error.code === "cancelled" ? "cancelled" : "failed";

export class WorkerLink {
  #worker?: Worker;
  /** Ends the order in hand. */
  #end?: (error?: Failure) => void;
  #patience?: ReturnType<typeof setTimeout>;

  /** Resolves once the order has ended, to its failure if it had one. */
  send(order: Order, onNews: (news: News) => void): Promise<Failure | undefined> {
    this.#worker ??= new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    const worker = this.#worker;
    return new Promise((resolve) => {
      this.#end = (error) => {
        resolve(this.#patience === undefined ? error : CANCELLED);
        clearTimeout(this.#patience);
        this.#end = this.#patience = undefined;
      };
      worker.onmessage = ({ data }: MessageEvent<Report>) => {
        if (data.kind !== "end") onNews(data);
        // A browser remembers that a part failed to load, and a new worker does not.
        else if (data.error?.code === "internal") this.close(data.error);
        else this.#end?.(data.error);
      };
      worker.onerror = (event) => {
        event.preventDefault();
        this.close({ code: "unavailable", message: event.message || "the solver could not be loaded" });
      };
      worker.postMessage(order);
    });
  }

  /** The worker has this long to hand in what it has. */
  cancel(milliseconds: number): void {
    if (!this.#end || this.#patience !== undefined) return;
    this.#worker?.postMessage({ kind: "stop" } satisfies Order);
    this.#patience = setTimeout(() => this.close(), milliseconds);
  }

  close(error?: Failure): void {
    if (this.#worker) this.#worker.onmessage = this.#worker.onerror = null;
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#end?.(error);
  }
}
