// The entry of a worker thread: it runs its share of the starts, and reports as it goes.
import { parentPort, workerData } from "node:worker_threads";
import { searchSpace } from "@stagesat/objective";
import { TermStore, unpackTerms } from "@stagesat/terms";
import { OptimizerError } from "./errors.js";
import { messageOf } from "./optimizers.js";
import { Searcher } from "./searcher.js";
import { loadOptimizers } from "./stages.js";
import { Standings } from "./standings.js";
import type { Assignment, Report } from "./thread-messages.js";

const MILLISECONDS_BETWEEN_REPORTS = 50;

const send = (report: Report): void => parentPort?.postMessage(report);

async function work({ parts, plan, share, solved }: Assignment): Promise<void> {
  const store = new TermStore();
  const spaces = parts.map((part) => searchSpace(store, unpackTerms(store, part)));
  const standings = new Standings(parts.length);
  const searcher = new Searcher({ spaces, plan, standings, optimizers: await loadOptimizers(plan) }, share);
  let lastReport = performance.now();
  do {
    const part = await searcher.step((candidate) => Atomics.load(solved, candidate) === 1);
    const isUrgent = searcher.finished || (part !== undefined && standings.isSolved(part));
    if (!isUrgent && performance.now() - lastReport < MILLISECONDS_BETWEEN_REPORTS) continue;
    const { incumbents, evaluations } = standings;
    send({ kind: "progress", incumbents, evaluations });
    standings.evaluations = 0;
    lastReport = performance.now();
  } while (!searcher.finished);
}

work(workerData).catch((error: unknown) =>
  send({ kind: "failure", byOptimizer: error instanceof OptimizerError, message: messageOf(error) }),
);
