// The three shapes of stdout: SMT-LIB, lines of JSON, and a table of several files.
import type { CheckResult } from "@stagesat/session";
import type { Invocation } from "./flags.js";
import { jsonReporter } from "./json-reporter.js";
import { errorLine, printLine } from "./output.js";
import type { Reporter } from "./reporter.js";
import { clearProgress, note, objectiveLines } from "./terminal.js";

function print(text: string): void {
  clearProgress();
  printLine(text);
}

export const smtlibReporter: Reporter = {
  stdout: print,
  stderr: note,
  failure: (message) => print(errorLine(message)),
  interrupted: () => print("unknown"),
};

function fallbackRemark({ verdict, fallback }: CheckResult): string {
  if (!fallback) return "";
  if (fallback.failure) return `  the fallback ${fallback.name} ${fallback.failure}`;
  const trust = fallback.checked ? "checked" : verdict === "sat" ? "checked only in part" : "not checked";
  return `  from the fallback ${fallback.name}, ${trust}`;
}

function tableReporter(file: string, row: (...cells: string[]) => void, withModels?: boolean): Reporter {
  const omitted = new Set<string>();
  return {
    onReply: ({ command }) => command === "get-objectives" || omitted.add(command),
    result(result) {
      row(file, result.verdict, result.statistics.seconds.total.toFixed(2) + fallbackRemark(result));
      for (const [i, line] of objectiveLines(result).entries()) print(`  objective ${i + 1}: ${line}`);
      if (!withModels || result.verdict !== "sat") return;
      for (const [name, { decimal }] of Object.entries(result.model)) print(`  ${name} = ${decimal}`);
    },
    badInput: (error) => row(file, "error", error.message),
    failure: (message) => row(file, "error", message),
    interrupted: () => row(file, "unknown", ""),
    end() {
      if (omitted.size > 0)
        note(`${file}: the table leaves out the replies to ${[...omitted].join(", ")}; --json has them`);
    },
  };
}

export function reportersFor({ files, isList, json, model }: Invocation): (file: string) => Reporter {
  if (json) return (file) => jsonReporter(isList ? { file } : {}, print);
  if (!isList) return () => smtlibReporter;
  const width = files.reduce((widest, file) => Math.max(widest, file.length), "file".length);
  const row = (...[file, verdict, rest]: string[]): void =>
    print(`${file.padEnd(width)}  ${verdict.padEnd(11)}  ${rest}`);
  row("file", "verdict", "seconds");
  return (file) => tableReporter(file, row, model);
}
