import type { CheckResult, InputError, SessionOptions } from "@stagesat/session";

/** Receives all that one file's session says. */
export interface Reporter extends Pick<SessionOptions, "stdout" | "stderr" | "onReply" | "onCheck"> {
  result?(result: CheckResult): void;
  /** Bad input, which the session has also given as a reply. */
  badInput?(error: InputError): void;
  /** An error from outside the script, such as a missing file. */
  failure(message: string): void;
  /** Ctrl-C came while no `check-sat` was running. */
  interrupted(): void;
  /** All that a pipe has sent so far has run. */
  waiting?(): void;
  /** More has come. */
  reading?(): void;
  /** Nothing more will come. */
  end?(): void;
}
