// Solves scripts in a worker, which stays warm from one to the next.
import type { Answer, JobOptions } from "@stagesat/jobs";
import type { JsonResult } from "@stagesat/session";
import { type Offer, refusalOf, type Solver, type Watcher } from "./solver.js";
import { stateAfter, WorkerLink } from "./worker-link.js";

/** A run that is optimizing needs a moment to hand in its best model. */
const MILLISECONDS_TO_HAND_IN = 1500;

export class BrowserSolver implements Solver {
  readonly #link = new WorkerLink();
  readonly #offer: Promise<Offer>;

  constructor() {
    this.#offer = new Promise((resolve, reject) => {
      let offer: Offer;
      void this.#link
        .send({ kind: "offer" }, (news) => {
          if (news.kind === "offer") offer = news.offer;
        })
        .then((error) => (error ? reject(refusalOf(error)) : resolve(offer)));
    });
  }

  offer(): Promise<Offer> {
    return this.#offer;
  }

  async solve(script: string, options: JobOptions, watcher: Watcher): Promise<Answer> {
    await Promise.allSettled([this.#offer]);
    const results: JsonResult[] = [];
    let output = "";
    watcher.onState("running");
    const error = await this.#link.send({ kind: "solve", script, options }, (news) => {
      if (news.kind === "progress") watcher.onProgress(news.progress);
      if (news.kind === "result") results.push(news.result);
      if (news.kind === "output") output += news.text;
    });
    watcher.onState(stateAfter(error));
    return { results, output, error };
  }

  async cancel(): Promise<void> {
    this.#link.cancel(MILLISECONDS_TO_HAND_IN);
  }
}
