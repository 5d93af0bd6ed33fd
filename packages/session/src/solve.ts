import { decodeScript, type InputError } from "@stagesat/smtlib";
import type { CheckResult } from "./result.js";
import { Session, type SessionOptions } from "./session.js";

export type SolveOptions = Omit<SessionOptions, "interactive" | "onError" | "open">;

/** Runs a script, and returns one result for each `check-sat`. Bad input rejects with an InputError. */
export async function solve(script: string | Uint8Array, options: SolveOptions = {}): Promise<CheckResult[]> {
  const results: CheckResult[] = [];
  let failure: InputError | undefined;
  const session = new Session({
    ...options,
    interactive: false,
    onResult(result) {
      results.push(result);
      options.onResult?.(result);
    },
    onError(error) {
      failure = error;
    },
  });
  await session.write(typeof script === "string" ? script : decodeScript(script));
  await session.end();
  if (failure) throw failure;
  return results;
}
