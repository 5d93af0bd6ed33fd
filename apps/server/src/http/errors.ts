// Gives every error one shape, `{ error: { code, message } }`, whether it is ours or Fastify's.
import { once } from "node:events";
import { type Failure, type FailureCode, failureOf, Refusal } from "@stagesat/jobs";
import type { FastifyError, FastifyReply } from "fastify";
import type { Settings } from "../flags.js";
import { log } from "../log.js";

export const STATUS_OF_CODE: Readonly<Record<FailureCode, number>> = {
  "bad-input": 400,
  "bad-request": 400,
  "time-limit": 400,
  unauthorized: 401,
  forbidden: 403,
  "not-found": 404,
  cancelled: 409,
  "too-large": 413,
  "memory-limit": 413,
  "unsupported-media-type": 415,
  "queue-full": 429,
  internal: 500,
  "unsupported-version": 501,
  unavailable: 503,
};

const MILLISECONDS_TO_DISCARD_A_BODY = 500;

/** A client that is cut off while it sends sees a broken pipe, and never the reason. */
export async function discardBody(reply: FastifyReply): Promise<void> {
  const { raw } = reply.request;
  if (raw.complete) return;
  reply.removeHeader("connection");
  const signal = AbortSignal.timeout(MILLISECONDS_TO_DISCARD_A_BODY);
  await once(raw.resume(), "end", { signal }).catch(() => {});
}

export function sendFailure(reply: FastifyReply, error: Failure, rest: object = {}): FastifyReply {
  if (error.code === "unauthorized") reply.header("www-authenticate", "Bearer");
  if (error.code === "queue-full" || error.code === "unavailable") reply.header("retry-after", "1");
  return reply.code(STATUS_OF_CODE[error.code]).send({ error, ...rest });
}

export function failureOfRequest(error: FastifyError, settings: Settings): Failure {
  if (error instanceof Refusal) return failureOf(error);
  if (error.statusCode === 413)
    return { code: "too-large", message: `the body is larger than ${settings["max-body"]} MB (--max-body)` };
  if (error.statusCode === 415)
    return { code: "unsupported-media-type", message: "send the body as text/plain or application/json" };
  if (error.statusCode !== undefined && error.statusCode < 500)
    return { code: "bad-request", message: error.message };
  log("a request failed", { cause: error.stack });
  return failureOf(error);
}
