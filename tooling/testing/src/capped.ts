// Runs Node under a cap on its heap and its time, so that a regression fails one test and not the machine.
import { type ChildProcess, spawn } from "node:child_process";

export interface CappedOptions {
  readonly input?: string;
  readonly megabytes?: number;
  /** A guard against hangs, far above what any run needs. */
  readonly seconds?: number;
  /** Shown all of the output so far, whenever it grows. */
  readonly watch?: (stdout: string, child: ChildProcess) => void;
}

export interface CappedRun {
  /** The exit status, or the signal that ended the run: SIGABRT past the memory, and SIGKILL past the time. */
  readonly status: number | string;
  readonly stdout: string;
  readonly stderr: string;
}

/** Output is kept up to this length, and a run that prints more is killed. */
const LONGEST_OUTPUT = 2 ** 27;

export function runCapped(args: readonly string[], options: CappedOptions = {}): Promise<CappedRun> {
  const { input = "", megabytes = 512, seconds = 120, watch } = options;
  const child = spawn(process.execPath, [`--max-old-space-size=${megabytes}`, ...args]);
  const timer = setTimeout(() => child.kill("SIGKILL"), seconds * 1000);
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name].setEncoding("utf8").on("data", (chunk: string) => {
      if (output[name].length > LONGEST_OUTPUT) child.kill("SIGKILL");
      else output[name] += chunk;
      if (name === "stdout") watch?.(output.stdout, child);
    });
  }
  // A child may end before it has read its input.
  child.stdin.on("error", () => {}).end(input);
  return new Promise((resolve, reject) => {
    child.on("error", reject).on("close", (status, signal) => {
      clearTimeout(timer);
      resolve({ status: status ?? String(signal), ...output });
    });
  });
}
