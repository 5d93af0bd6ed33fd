// The log is lines of JSON on stderr, so that no text from a user can pass for a line of its own.

export function log(message: string, details: Readonly<Record<string, unknown>> = {}): void {
  console.error(JSON.stringify({ time: new Date().toISOString(), message, ...details }));
}
