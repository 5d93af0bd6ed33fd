import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { EASY, folder, jsonLines, run, save, start } from "./run.js";

/** No release is likely to decide this. */
const FOREIGN = '(declare-const s String) (assert (str.in_re s (str.to_re "a"))) (check-sat)';
const solver = (source) => `"${process.execPath}" ${save("solver.cjs", source)}`;
const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 20 });

test.each([
  ["unsat", /unsat +[\d.]+ {2}from the fallback .*solver.cjs, not checked$/],
  ["sat\\n()", /sat +[\d.]+ {2}from the fallback .*solver.cjs, checked only in part$/],
  ["unknown", /unsat-guess +[\d.]+ {2}the fallback .*solver.cjs answered unknown$/],
])("the answer %s is marked in a table, in JSON and on stderr", (answer, row) => {
  const args = ["--fallback", solver(`console.log("${answer}")`), save("foreign.smt2", FOREIGN)];
  const rows = run([...args, save("easy.smt2", EASY)]).stdout.split("\n");
  expect(rows.slice(1, 3)).toEqual([expect.stringMatching(row), expect.stringMatching(/sat +[\d.]+$/)]);
  expect(jsonLines(run(["--json", ...args]).stdout)).toMatchObject([{ fallback: { checked: false } }]);
  expect(run(args).stderr).toMatch(/the fallback .*solver.cjs/);
});

describe.skipIf(process.platform !== "linux")("a fallback behind a script (needs Linux)", () => {
  function isRunning(id) {
    try {
      return !/^State:\s+Z/m.test(readFileSync(`/proc/${id}/status`, "utf8"));
    } catch {
      return false;
    }
  }

  async function startStuck(limit) {
    const idsFile = join(folder, "ids");
    rmSync(idsFile, { force: true });
    const script = save("stuck.sh", "sleep 300 & echo $$ $! > ids.part; mv ids.part ids; wait");
    const cli = start(["--fallback", `sh ${script}`, save("foreign.smt2", FOREIGN)], limit);
    await eventually(() => expect(existsSync(idsFile)).toBe(true));
    const ids = readFileSync(idsFile, "utf8").trim().split(" ").map(Number);
    onTestFinished(() => ids.filter(isRunning).forEach((id) => void process.kill(id, "SIGKILL")));
    expect(ids.map(isRunning)).toEqual([true, true]);
    return { ...cli, ids };
  }

  test.each([
    ["SIGTERM", undefined],
    ["SIGHUP", undefined],
    ["SIGINT", undefined],
    ["SIGTERM", 2_000_000],
    ["SIGKILL", 2_000_000],
  ])("ends with us on %s, with ulimit -v %s", async (signal, limit) => {
    const { child, closed, ids } = await startStuck(limit);
    child.kill(signal);
    const { status, output } = await closed;
    expect([status, child.signalCode, output]).toEqual(
      signal === "SIGINT" ? [130, null, "unknown\n"] : [null, signal, ""],
    );
    await eventually(() => expect(ids.filter(isRunning)).toEqual([]));
  });
});
