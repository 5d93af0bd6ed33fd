// Every way in which a request or a job can fail. The codes are part of the API and of stored results.

export const STATUS_OF_CODE = {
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
} as const;

export type FailureCode = keyof typeof STATUS_OF_CODE;

export interface Failure {
  readonly code: FailureCode;
  readonly message: string;
  /** The place in the script, for `bad-input`. Both count from 1. */
  readonly line?: number;
  readonly column?: number;
}

/** A failure whose message is meant for the client. */
export class Refusal extends Error {
  override readonly name = "Refusal";
  readonly code: FailureCode;

  constructor(code: FailureCode, message: string) {
    super(message);
    this.code = code;
  }
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export const failureOf = (error: unknown): Failure =>
  error instanceof Refusal
    ? { code: error.code, message: error.message }
    : { code: "internal", message: `internal error: ${messageOf(error)}` };
