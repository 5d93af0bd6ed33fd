import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { EASY, folder, jsonLines, run, save } from "./run.js";

for (const path of ["suite/b/deep", "suite/named.smt2", "single", "empty/below"])
  mkdirSync(join(folder, path), { recursive: true });
save("suite/c.smt2", EASY);
save("suite/a.smt2", "(assert false) (check-sat)");
save("suite/b/deep/z.smt2.gz", gzipSync(EASY));
save("suite/notes.txt", "not a script");
save("single/only.smt2", EASY);
save("empty/notes.txt", "");
symlinkSync(join(folder, "suite"), join(folder, "suite/b/circle.smt2"));

test("a folder means its scripts, sorted, with those below it", () => {
  const { status, stdout } = run(["--json", "single/only.smt2", "suite"]);
  expect([status, jsonLines(stdout).map(({ file, verdict }) => [file, verdict])]).toEqual([
    0,
    [
      ["single/only.smt2", "sat"],
      [join("suite/a.smt2"), "unsat"],
      [join("suite/b/deep/z.smt2.gz"), "sat"],
      [join("suite/c.smt2"), "sat"],
    ],
  ]);
});

test("a folder with one script gives a table too", () => {
  expect(run(["single"]).stdout).toMatch(/^file +verdict +seconds\nsingle.only\.smt2 +sat /);
});

test("a folder with no script is an error, and the other files are still solved", () => {
  const cause = "cannot read empty: it is a folder with no .smt2 file";
  expect(run(["empty"])).toMatchObject({ status: 1, stdout: `(error "${cause}")\n` });
  const { status, stdout } = run(["empty", "single"]);
  expect([status, stdout]).toEqual([1, expect.stringMatching(`${cause}\nsingle.only.smt2 +sat`)]);
});
