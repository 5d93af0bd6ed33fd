// Tests that need another program are skipped without it, and say so.
import { accessSync, constants } from "node:fs";
import { delimiter, join } from "node:path";

/** Says why some tests are skipped, or fails if skipping is forbidden. */
export function skip(tests: string, reason: string): undefined {
  if (process.env.TEST_NO_SKIP) throw new Error(`${tests} cannot run: ${reason}, and TEST_NO_SKIP is set`);
  process.stderr.write(`Skipped ${tests}: ${reason}.\n`);
}

/** The path of a program that some tests need. If it is missing they are skipped, unless that is forbidden. */
export function findProgram(tests: string, ...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  for (const path of names.flatMap((name) =>
    name.includes("/") ? name : folders.map((at) => join(at, name)),
  )) {
    try {
      accessSync(path, constants.X_OK);
      return path;
    } catch {}
  }
  return skip(tests, `${names[0]} is not installed`);
}
