// The three shapes of stdout: SMT-LIB, lines of JSON, and a table of several files.
import { type CheckResult, type InputError, toJsonResult } from "@stagesat/session";
import type { Invocation } from "./flags.js";
import { printLine } from "./output.js";
import { clearProgress, note } from "./terminal.js";

/** Receives all that one file's session says. */
export interface Reporter {
  reply(text: string): void;
  note(text: string): void;
  result(result: CheckResult): void;
  /** Bad input, which the session has also given as a reply. */
  badInput(error: InputError): void;
  /** An error from outside the script, such as a missing file. */
  failure(message: string): void;
  /** Ctrl-C came while no `check-sat` was running. */
  interrupted(): void;
}

const ignore = (): void => {};

function print(text: string): void {
  clearProgress();
  printLine(text);
}

export const smtlibReporter: Reporter = {
  reply: print,
  note,
  result: ignore,
  badInput: ignore,
  failure: (message) => print(`(error "${message.replaceAll('"', '""').replace(/\s+/g, " ")}")`),
  interrupted: () => print("unknown"),
};

function jsonReporter(label: { file?: string }): Reporter {
  const emit = (record: object): void => print(JSON.stringify({ ...label, ...record }));
  return {
    reply: ignore,
    note: ignore,
    result: (result) => emit(toJsonResult(result)),
    badInput: ({ line, column, reason }) => emit({ error: { line, column, message: reason } }),
    failure: (message) => emit({ error: { message } }),
    interrupted: () => emit({ verdict: "timeout" }),
  };
}

function tableReporter(file: string, row: (...cells: string[]) => void, withModels?: boolean): Reporter {
  return {
    reply: ignore,
    note: ignore,
    result(result) {
      row(file, result.verdict, result.statistics.seconds.total.toFixed(2));
      if (!withModels || result.verdict !== "sat") return;
      for (const [name, { decimal }] of Object.entries(result.model)) print(`  ${name} = ${decimal}`);
    },
    badInput: (error) => row(file, "error", error.message),
    failure: (message) => row(file, "error", message),
    interrupted: () => row(file, "unknown", ""),
  };
}

export function reportersFor({ files, json, model }: Invocation): (file: string) => Reporter {
  if (json) return (file) => jsonReporter(files.length > 1 ? { file } : {});
  if (files.length === 1) return () => smtlibReporter;
  const width = files.reduce((widest, file) => Math.max(widest, file.length), "file".length);
  const row = (...[file, verdict, rest]: string[]): void =>
    print(`${file.padEnd(width)}  ${verdict.padEnd(11)}  ${rest}`);
  row("file", "verdict", "seconds");
  return (file) => tableReporter(file, row, model);
}
