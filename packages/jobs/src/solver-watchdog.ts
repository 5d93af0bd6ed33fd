// A thread of each solver process, which kills that process when a run takes too much memory or the pool's
// process is gone. The main thread cannot see to either, since a run may never let its event loop turn.
//
// The resident size is the one measure that covers heaps, buffers, WebAssembly and threads alike. A limit on
// the address space would not do: V8 reserves gigabytes of it for each WebAssembly memory.
import { writeSync } from "node:fs";
import { parentPort, workerData } from "node:worker_threads";
import { MEGABYTE } from "./settings.js";
import { CONDEMNED, IDLE, OVER_LIMIT, type Watch } from "./solving/messages.js";

/** Fresh pages fill at a few megabytes a millisecond at most, which bounds how far a run can overshoot. */
const POLL_MILLISECONDS = 10;
const IDLE_POLL_MILLISECONDS = 1000;
const STDERR = 2;

const { parent, ceiling }: Watch = workerData;

/** A run that has just ended is let off, or the next one would die in its place. */
function condemn(): boolean {
  const megabytes = Atomics.load(ceiling, 0);
  const isOver = megabytes !== IDLE && process.memoryUsage.rss() > MEGABYTE * megabytes;
  return isOver && Atomics.compareExchange(ceiling, 0, megabytes, CONDEMNED) === megabytes;
}

const neverWoken = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
parentPort?.postMessage("watching");
try {
  // An orphan gets a new parent. Windows keeps the old id, but ends a process's children with it.
  while (process.ppid === parent && !condemn()) {
    Atomics.wait(ceiling, 0, IDLE, IDLE_POLL_MILLISECONDS);
    Atomics.wait(neverWoken, 0, 0, POLL_MILLISECONDS);
  }
  if (process.ppid === parent) writeSync(STDERR, `${OVER_LIMIT}\n`);
} finally {
  process.kill(process.pid, "SIGKILL");
}
