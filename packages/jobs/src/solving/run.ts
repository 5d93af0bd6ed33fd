// One run of a script, in a session of its own, inside a solver process.
import { InputError, solve, toJsonResult } from "@stagesat/session";
import { type Failure, failureOf, Refusal } from "../failure.js";
import type { Ended, Report, Task } from "./messages.js";

/** Most queries end sooner than anyone could watch them. */
const SECONDS_BEFORE_PROGRESS = 0.02;

const ifFinite = (value: number): number | undefined => (Number.isFinite(value) ? value : undefined);

const failureInScript = (error: unknown): Failure =>
  error instanceof InputError
    ? { code: "bad-input", message: error.reason, line: error.line, column: error.column }
    : failureOf(error);

export async function run(
  { script, options, limits, seed }: Task,
  signal: AbortSignal,
  send: (report: Report) => void,
): Promise<Pick<Ended, "output" | "error">> {
  let answerBytes = 0;
  const counted = (text: string): string => {
    answerBytes += Buffer.byteLength(text);
    if (answerBytes <= limits.answerBytes) return text;
    throw new Refusal("too-large", `the answer is larger than ${limits.answerBytes} bytes (--max-answer)`);
  };

  let output = "";
  let check = 0;
  try {
    await solve(script, {
      ...options,
      signal,
      stdout(text) {
        output += counted(`${text}\n`);
      },
      onProgress({ engine, stage, score, violated, evaluations, seconds, objective }) {
        if (seconds < SECONDS_BEFORE_PROGRESS && !objective) return;
        const standing = {
          score: ifFinite(score),
          violated: ifFinite(violated),
          objective: objective && {
            index: objective.index,
            value: ifFinite(objective.value),
            bound: ifFinite(objective.bound),
          },
        };
        send({
          kind: "progress",
          progress: { check, seed, engine, stage, ...standing, evaluations, seconds },
        });
      },
      onResult(result) {
        send({ kind: "result", json: counted(JSON.stringify(toJsonResult(result))), output });
        output = "";
        check++;
      },
    });
    return { output };
  } catch (error) {
    return { output, error: failureInScript(error) };
  }
}
