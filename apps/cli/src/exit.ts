// The ways in which the command ends.

export const EXIT = { answered: 0, badInput: 1, fault: 2, interrupted: 130, brokenPipe: 141 } as const;

/** These end the command with no answer. */
export const FATAL_SIGNALS: readonly NodeJS.Signals[] = ["SIGTERM", "SIGHUP", "SIGQUIT"];
const ORPHAN_POLL_MILLISECONDS = 100;

/** Ends as if the signal had not been caught, so that the caller sees the true cause. */
export function endBySignal(signal: NodeJS.Signals): void {
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
}

/** A parent cannot pass SIGKILL on, so the child has to notice that it is alone. */
export function endWithParent(id: number): void {
  setInterval(() => process.ppid !== id && process.exit(EXIT.fault), ORPHAN_POLL_MILLISECONDS).unref();
}
