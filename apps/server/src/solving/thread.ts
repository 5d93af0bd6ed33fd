// The entry of a pool thread: it runs one script at a time, each in a session of its own.
import { parentPort } from "node:worker_threads";
import { InputError, solve, toJsonResult } from "@stagesat/session";
import { type Failure, failureOf, Refusal } from "../failure.js";
import type { Assignment, Envelope, Report } from "./messages.js";

const STOP_POLL_MILLISECONDS = 20;
/** Most queries end sooner than anyone could watch them. */
const SECONDS_BEFORE_PROGRESS = 0.02;

const ifFinite = (value: number): number | undefined => (Number.isFinite(value) ? value : undefined);

const failureInScript = (error: unknown): Failure =>
  error instanceof InputError
    ? { code: "bad-input", message: error.reason, line: error.line, column: error.column }
    : failureOf(error);

export default async function run({
  ticket,
  script,
  options,
  limits,
  seed,
  stop,
}: Assignment): Promise<void> {
  const send = (report: Report): void => parentPort?.postMessage({ ticket, report } satisfies Envelope);
  let answerBytes = 0;
  const counted = (text: string): string => {
    answerBytes += Buffer.byteLength(text);
    if (answerBytes <= limits.answerBytes) return text;
    throw new Refusal("too-large", `the answer is larger than ${limits.answerBytes} bytes (--max-answer)`);
  };

  const stopped = new AbortController();
  const poll = setInterval(() => Atomics.load(stop, 0) === 1 && stopped.abort(), STOP_POLL_MILLISECONDS);
  let output = "";
  let check = 0;
  try {
    await solve(script, {
      ...options,
      signal: stopped.signal,
      stdout(text) {
        output += counted(`${text}\n`);
      },
      onProgress({ stage, score, violated, evaluations, seconds }) {
        if (seconds < SECONDS_BEFORE_PROGRESS) return;
        const standing = { score: ifFinite(score), violated: ifFinite(violated) };
        send({ kind: "progress", progress: { check, seed, stage, ...standing, evaluations, seconds } });
      },
      onResult(result) {
        send({ kind: "result", json: counted(JSON.stringify(toJsonResult(result))), output });
        output = "";
        check++;
      },
    });
    send({ kind: "end", output });
  } catch (error) {
    send({ kind: "end", output, error: failureInScript(error) });
  } finally {
    clearInterval(poll);
  }
}
