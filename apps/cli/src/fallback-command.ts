// Runs the command of --fallback, with no shell: the script goes to its stdin.
import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { type Fallback, OptionError } from "@stagesat/session";
import { SUPERVISOR_VARIABLE } from "./address-space.js";
import { endBySignal, FATAL_SIGNALS } from "./exit.js";
import { FLAGS_VARIABLE } from "./flags-variable.js";
import { killTree } from "./process-tree.js";
import { wordsOf } from "./words.js";

/** Of its stderr, only the end is kept for a message. */
const KEPT_CHARACTERS = 300;

/** Starts a process that ends when the signal fires, or when we do. */
function startTied(program: string, args: string[], abort: AbortSignal): ChildProcessWithoutNullStreams {
  const kill = (): void => {
    if (child.pid && child.exitCode === null && child.signalCode === null) killTree(child.pid);
  };
  const onSignal = (signal: NodeJS.Signals): void => {
    kill();
    endBySignal(signal);
  };
  // Only while it runs, since a signal that has a handler must wait for the event loop.
  for (const signal of FATAL_SIGNALS) process.on(signal, onSignal);
  // The command may be a link to us, which must not fall back on itself in turn.
  const env = { ...process.env, [SUPERVISOR_VARIABLE]: undefined, [FLAGS_VARIABLE]: undefined };
  const child = spawn(program, args, { env });
  process.on("exit", kill);
  abort.addEventListener("abort", kill);
  return child.on("close", () => {
    for (const signal of FATAL_SIGNALS) process.off(signal, onSignal);
    process.off("exit", kill);
  });
}

export function fallbackCommand(command: string): Fallback {
  const [program, ...args] = wordsOf(command);
  if (!program) throw new OptionError('--fallback needs a command, such as "cvc5 --lang=smt2"');
  const run: Fallback["run"] = (script, signal) =>
    new Promise((resolve, reject) => {
      const child = startTied(program, args, signal);
      signal.addEventListener("abort", () => reject(signal.reason));
      let [output, complaint] = ["", ""];
      child.stdout.setEncoding("utf8").on("data", (chunk: string) => {
        output += chunk;
      });
      child.stderr.setEncoding("utf8").on("data", (chunk: string) => {
        complaint = (complaint + chunk).slice(-KEPT_CHARACTERS);
      });
      // A solver may exit before it has read everything, and `close` then says how.
      child.stdin.on("error", () => {}).end(script);
      child.on("error", ({ code, message }: NodeJS.ErrnoException) =>
        reject(
          new Error(
            `could not be started: ${code === "ENOENT" ? `there is no program ${program}` : message}`,
          ),
        ),
      );
      child.on("close", (status, killedBy) => {
        // Solvers exit with 1 after any error, such as a `get-model` that follows `unsat`.
        if (!killedBy && (status === 0 || output !== "")) return resolve(output);
        const said = complaint.trim().replace(/\s+/g, " ");
        reject(new Error(`crashed with ${killedBy ?? `status ${status}`}${said && `: ${said}`}`));
      });
    });
  return { name: command, run };
}
