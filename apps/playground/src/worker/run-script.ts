// Runs an SMT-LIB script, and reports on it in the terms of the server's API.
import type { Failure, JobProgress } from "@stagesat/jobs";
import {
  InputError,
  OPTIONS,
  type OptionDescription,
  type Progress,
  solve,
  toJsonResult,
} from "@stagesat/session";
import type { Offer } from "../solvers/solver.js";
import type { Send, Task } from "./messages.js";

export const OFFER: Offer = {
  strategies: (OPTIONS.strategy as OptionDescription & { type: "choice" }).choices,
  longestTimeout: (OPTIONS.timeout as OptionDescription & { type: "number" }).maximum,
};

const ifFinite = (value: number): number | undefined => (Number.isFinite(value) ? value : undefined);

const progressOf = (check: number, { score, violated, objective, ...rest }: Progress): JobProgress => ({
  ...rest,
  check,
  score: ifFinite(score),
  violated: ifFinite(violated),
  objective: objective && {
    ...objective,
    value: ifFinite(objective.value),
    bound: ifFinite(objective.bound),
  },
});

/** Resolves to the fault in the script, if it has one. */
export async function runScript(
  { script, options }: Task,
  signal: AbortSignal,
  send: Send,
): Promise<Failure | undefined> {
  let check = 0;
  try {
    await solve(script, {
      ...options,
      signal,
      stdout: (line) => send({ kind: "output", text: `${line}\n` }),
      onProgress: (progress) => send({ kind: "progress", progress: progressOf(check, progress) }),
      onResult(result) {
        // A check that was stopped did not run out of time.
        if (signal.aborted && result.verdict === "timeout") return;
        send({ kind: "result", result: JSON.parse(JSON.stringify(toJsonResult(result))) });
        check++;
      },
    });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { code: "bad-input", message: error.reason, line: error.line, column: error.column };
  }
}
