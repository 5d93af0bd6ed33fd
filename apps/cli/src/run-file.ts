// Feeds one file, or stdin, to a session.
import { createReadStream, openSync, readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { decodeScript, Session, streamDecoder } from "@stagesat/session";
import type { Invocation } from "./flags.js";
import { write } from "./output.js";
import type { Reporter } from "./reporters.js";
import { clearProgress, explain, note, showProgress, showSource, showStatistics } from "./terminal.js";

export interface Run {
  /** Whether the input was free of errors. */
  isClean: boolean;
  answers: number;
}

const LARGE_FILE_BYTES = 50_000;

/**
 * A large file runs much code for a short time each. With less inlining V8's optimized code arrives while
 * it is still of use, which takes about a tenth off the whole run.
 */
function optimizeSooner(): void {
  createRequire(import.meta.url)("node:v8").setFlagsFromString("--max-inlined-bytecode-size=30");
}

async function feed(session: Session, file: string): Promise<void> {
  if (file !== "-" && statSync(file).isFile()) {
    const bytes = readFileSync(file);
    if (bytes.length > LARGE_FILE_BYTES) optimizeSooner();
    await session.write(decodeScript(bytes));
  } else {
    const decode = streamDecoder();
    for await (const chunk of file === "-" ? process.stdin : createReadStream(file)) {
      await session.write(decode(chunk));
      if (session.ended) return;
    }
    await session.write(decode());
  }
  await session.end();
}

const FILE_ERRORS: Record<string, string> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  ERR_FS_FILE_TOO_LARGE: "it is too large",
  ERR_STRING_TOO_LONG: "it is too large",
};

export async function runFile(
  file: string,
  invocation: Invocation,
  reporter: Reporter,
  signal: AbortSignal,
  run: Run,
): Promise<void> {
  const { options, model, stats, json } = invocation;
  const session = new Session({
    ...options,
    signal,
    interactive: file === "-",
    printModels: model,
    stdout: reporter.reply,
    stderr: reporter.note,
    open(path) {
      const descriptor = openSync(path, "a");
      return (text) => write(descriptor, `${text}\n`);
    },
    onProgress: showProgress,
    onResult(result) {
      run.answers++;
      reporter.result(result);
      if (options.explain && !json) explain(result);
      if (stats) showStatistics(result);
    },
    onError(error, command) {
      run.isClean = false;
      reporter.badInput(error);
      showSource(error, command);
    },
  });
  try {
    await feed(session, file);
  } catch (error) {
    const cause = FILE_ERRORS[(error as NodeJS.ErrnoException).code ?? ""];
    if (!cause) throw error;
    run.isClean = false;
    reporter.failure(`cannot read ${file}: ${cause}`);
  } finally {
    clearProgress();
  }
  if (run.answers === 0 && run.isClean)
    note(`${file === "-" ? "the input" : file} has no (check-sat), so nothing was solved`);
}
