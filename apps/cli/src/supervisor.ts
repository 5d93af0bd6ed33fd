// Under a limit on address space, the command runs in a second Node that is started with settings to fit.
// That one has our stdin and stdout, and our stderr as a further descriptor. This one passes signals on,
// ends as the other did, and puts one sentence in place of V8's report of running out of memory.
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { getHeapStatistics } from "node:v8";
import {
  addressSpaceLimit,
  MEGABYTE,
  NO_GUARD_PAGES,
  outOfMemoryMessage,
  SUPERVISOR_VARIABLE,
} from "./address-space.js";
import { EXIT, endBySignal, FATAL_SIGNALS } from "./exit.js";
import { mentionsFlag } from "./flags-variable.js";
import { errorLine, printLine, STDERR, write } from "./output.js";

const CRASH_REPORT = /^\s*(<--- Last few GCs|#\s+(Fatal|Check failed)|#$|FATAL ERROR|terminate called)/m;
const OUT_OF_MEMORY = /out of memory|allocation failed|bad_alloc|\bOOM\b|ENOMEM/i;
const SMALLEST_HEAP_MEGABYTES = 64;
/** The rest is for WebAssembly, the young generation and the compilers. */
const HEAP_SHARE = 0.7;

/** V8 sizes its heap by the machine's memory, and would reach the limit with garbage still to collect. */
function heapFlags(): string[] {
  const reserved = 1024 * Number(/VmSize:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))?.[1]);
  const bytes = HEAP_SHARE * (addressSpaceLimit() - reserved);
  const megabytes = Math.max(SMALLEST_HEAP_MEGABYTES, Math.floor(bytes / MEGABYTE));
  return bytes < getHeapStatistics().heap_size_limit ? [`--max-old-space-size=${megabytes}`] : [];
}

// The command keeps the name that it was called by, which may be a link's.
const command = process.argv.slice(1);
const nodeFlags = [NO_GUARD_PAGES, ...heapFlags(), ...process.execArgv];
for (const signal of ["SIGINT" as const, ...FATAL_SIGNALS]) process.on(signal, () => solver.kill(signal));
const solver = spawn(process.execPath, [...nodeFlags, ...command], {
  stdio: ["inherit", "inherit", "pipe", STDERR],
  // Otherwise the C library reserves 64 MB for each thread that allocates.
  env: { MALLOC_ARENA_MAX: "1", ...process.env, [SUPERVISOR_VARIABLE]: String(process.pid) },
});

function fail(message: string): never {
  printLine(mentionsFlag("--json") ? JSON.stringify({ error: { message } }) : errorLine(message));
  process.exit(EXIT.fault);
}

let crashReport = "";
solver.stderr?.setEncoding("utf8").on("data", (text: string) => {
  if (crashReport || CRASH_REPORT.test(text) || text.trim() === "") crashReport += text;
  else write(STDERR, text);
});
solver.on("error", ({ message }) => fail(`cannot start Node again to fit ulimit -v: ${message}`));
solver.on("close", (status, signal) => {
  if (signal && OUT_OF_MEMORY.test(crashReport)) fail(outOfMemoryMessage());
  write(STDERR, crashReport);
  if (signal) endBySignal(signal);
  else process.exit(status);
});
