// The pool's handle on one solver process: it gives orders, reads reports, and explains a death.
import { type ChildProcess, fork } from "node:child_process";
import type { Readable } from "node:stream";
import { fileURLToPath } from "node:url";
import { messageOf } from "../failure.js";
import { type Order, OVER_LIMIT, REPORTS, type Report } from "./messages.js";

/**
 * On a stream of small queries, the optimizer of Node 20's V8 takes as much processor time as the solving.
 * Optimizing later and inlining less gives about a quarter more queries a second. With a process on each
 * core, threads that help to collect garbage only add work. Other releases have other flags, and do not start
 * with one that they lack.
 */
const TUNING = process.versions.v8.startsWith("11.3.")
  ? ["--interrupt-budget=1000000", "--max-inlined-bytecode-size=30", "--single-threaded-gc"]
  : [];

/** Enough for V8's last words and the stack that follows them. */
const STDERR_CHARACTERS = 16_000;
const V8_OUT_OF_MEMORY = /out of memory|Fatal JavaScript invalid size/;

/** V8 fills its young generation, three times this size, before it collects. That must fit a small limit. */
const semiSpaceFor = (megabytes: number): number => Math.min(16, Math.ceil(megabytes / 32));

function readLines(stream: Readable, onLine: (line: string) => void): void {
  let begun = "";
  stream.setEncoding("utf8").on("data", (chunk: string) => {
    const lines = chunk.split("\n");
    lines[0] = begun + lines[0];
    begun = lines.pop() as string;
    for (const line of lines) onLine(line);
  });
}

function start(megabytes: number): ChildProcess {
  // Every chunk of the build is in one folder with the process's entry.
  return fork(
    fileURLToPath(new URL("./solver-main.js", import.meta.url)),
    [`${process.pid}`, `${megabytes}`],
    {
      // With this limit V8 collects garbage before the watchdog would count it against the run.
      execArgv: [
        `--max-old-space-size=${Math.ceil(megabytes)}`,
        `--max-semi-space-size=${semiSpaceFor(megabytes)}`,
        ...TUNING,
      ],
      // A solver needs no secret, and no certificates, which double Node's start-up time.
      env: { ...process.env, STAGESAT_TOKEN: undefined, NODE_EXTRA_CA_CERTS: undefined },
      stdio: ["ignore", "ignore", "pipe", "pipe", "ipc"],
    },
  );
}

export interface Death {
  /** As in "was killed by SIGKILL". */
  readonly cause: string;
  readonly isOutOfMemory: boolean;
  readonly stderr: string;
}

export class SolverProcess {
  /** Resolves when the process can take a run, or has died. */
  readonly ready: Promise<void>;
  /** Resolves when the process is gone and all its reports have been read. */
  readonly closed: Promise<void>;
  /** Is told of every report, and last of the death. */
  listener: (
    news: Exclude<Report, { kind: "ready" }> | { readonly kind: "death"; readonly death: Death },
  ) => void = () => {};
  #child?: ChildProcess;

  constructor(megabytes: number) {
    let onReady = (): void => {};
    this.ready = new Promise((resolve) => {
      onReady = resolve;
    });
    let stderr = "";
    this.closed = new Promise<string>((resolve, reject) => {
      const child = start(megabytes);
      this.#child = child.on("error", reject);
      child.on("close", (status, signal) =>
        resolve(signal ? `was killed by ${signal}` : `ended with status ${status}`),
      );
      // A process that could not start may have no pipes, and its error is yet to come.
      if (child.pid === undefined) return;
      child.stderr?.setEncoding("utf8").on("data", (text: string) => {
        stderr = (stderr + text).slice(-STDERR_CHARACTERS);
      });
      readLines(child.stdio[REPORTS] as Readable, (line) => {
        const report: Report = JSON.parse(line);
        if (report.kind === "ready") onReady();
        else this.listener(report);
      });
    })
      .catch((error: unknown) => `could not start (${messageOf(error)})`)
      .then((cause) => {
        const isOutOfMemory = stderr.includes(OVER_LIMIT) || V8_OUT_OF_MEMORY.test(stderr);
        onReady();
        this.listener({ kind: "death", death: { cause, isOutOfMemory, stderr } });
      });
  }

  /** An order to a process that is dying is lost, and its death is reported all the same. */
  send(order: Order): void {
    if (this.#child?.connected) this.#child.send(order, () => {});
  }

  kill(): void {
    if (this.#child?.pid !== undefined) this.#child.kill("SIGKILL");
  }
}
