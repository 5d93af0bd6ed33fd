// The entry of a solver process: it runs one script at a time. Its arguments are the id of the pool's process
// and the megabytes that a run may take.
import { once } from "node:events";
import { writeSync } from "node:fs";
import { Worker } from "node:worker_threads";
import { MEGABYTE } from "./settings.js";
import {
  CONDEMNED,
  IDLE,
  type Order,
  REPORTS,
  type Report,
  type Task,
  type Watch,
} from "./solving/messages.js";
import { run } from "./solving/run.js";

const [parent, megabytes] = process.argv.slice(2).map(Number);
const ceiling = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
let stop = new AbortController();

function send(report: Report): void {
  const line = Buffer.from(`${JSON.stringify(report)}\n`);
  for (let written = 0; written < line.length; ) written += writeSync(REPORTS, line, written);
}

/** A run is charged for what it adds, and not for Node itself or for what earlier runs left. */
async function runWatched(task: Task, firstBytes: number): Promise<void> {
  stop = new AbortController();
  Atomics.store(ceiling, 0, Math.ceil(process.memoryUsage.rss() / MEGABYTE + megabytes));
  Atomics.notify(ceiling, 0);
  const ending = await run(task, stop.signal, send);
  if (Atomics.exchange(ceiling, 0, IDLE) === CONDEMNED) return;
  send({ kind: "end", ...ending, keptBytes: process.memoryUsage.rss() - firstBytes });
}

// Ctrl-C and service managers signal every process of the server, and runs must go on while it drains.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => {});
process.on("disconnect", () => process.exit());

const workerData: Watch = { parent, ceiling };
const watchdog = new Worker(new URL("./solver-watchdog.js", import.meta.url), { workerData, execArgv: [] });
void once(watchdog, "message").then(() => {
  const firstBytes = process.memoryUsage.rss();
  process.on("message", (order: Order) =>
    order.kind === "run" ? void runWatched(order.task, firstBytes) : stop.abort(),
  );
  send({ kind: "ready" });
});
