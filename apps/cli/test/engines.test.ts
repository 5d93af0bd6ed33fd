import { readFileSync } from "node:fs";
import { join } from "node:path";
import { askZ3 } from "@stagesat/testing";
import { describe, expect, test } from "vitest";
import { EASY, folder, jsonLines, run } from "./run.js";

const WORDS = "(declare-const a (_ BitVec 7)) (declare-const b (_ BitVec 7))";
const DOUBLING = `${WORDS} (assert (distinct (bvmul a (bvadd b b)) (bvmul (bvadd a a) b))) (check-sat)`;
const HALVES = "(declare-const x Float16) (declare-const y Float16)";
const ABSORBED = `${HALVES} (assert (fp.isNormal x)) (assert (fp.isNormal y)) (assert (fp.eq (fp.add RNE x y) x))`;
const NO_SMALLER = "(assert (fp.leq (fp.abs x) (fp.abs y)))";

const resultsOf = (args, script) => jsonLines(run(["--json", ...args], script).stdout);

test("--complete goes on where the schedule would give up", () => {
  expect(run(["--starts=1", "--threads=1"], DOUBLING).stdout).toBe("unknown\n");
  expect(run(["--starts=1", "--threads=1", "--complete"], DOUBLING)).toMatchObject({
    status: 0,
    stdout: "unsat\n",
  });
});

describe("--strategy bits", () => {
  test("finds a model and a proof with no search, as assertions come and go", () => {
    const script = `${ABSORBED} (check-sat) (push 1) ${NO_SMALLER} (check-sat) (pop 1) (check-sat)`;
    const statistics = { evaluations: 0, circuit: { clauses: expect.any(Number) } };
    expect(resultsOf(["--strategy=bits"], script)).toMatchObject([
      { verdict: "sat", statistics },
      { verdict: "unsat", statistics },
      { verdict: "sat" },
    ]);
  });

  test("is named by --explain", () => {
    const { stdout, stderr } = run(["--strategy=bits", "--explain"], DOUBLING);
    expect(stdout + stderr).toMatch(/^unsat\n.*bit-blasting/s);
  });
});

describe("--write-cnf", () => {
  /** Reads a file as a SAT solver would, and has Z3 decide its clauses. */
  function judge(name) {
    const [header, ...lines] = readFileSync(join(folder, name), "utf8").trimEnd().split("\n");
    const [variables, count] = /^p cnf (\d+) (\d+)$/.exec(header).slice(1).map(Number);
    expect([lines.length, lines.filter((line) => !/^(-?[1-9]\d* )*0$/.test(line))]).toEqual([count, []]);
    const declarations = Array.from({ length: variables }, (_, i) => `(declare-const v${i + 1} Bool)`);
    const clauses = lines.map((line) => {
      const literals = line.split(" ").slice(0, -1).map(Number);
      return `(assert (or false ${literals.map((n) => (n < 0 ? `(not v${-n})` : `v${n}`)).join(" ")}))`;
    });
    return askZ3([...declarations, ...clauses, "(check-sat)"].join("\n"));
  }

  test("writes for each check-sat clauses that have the same answer", async () => {
    const script = `${ABSORBED} (check-sat) ${NO_SMALLER} (check-sat)`;
    expect(run(["--write-cnf=sum.cnf", "--complete"], script)).toMatchObject({
      status: 0,
      stdout: "sat\nunsat\n",
    });
    expect([await judge("sum.cnf"), await judge("sum.cnf.2")]).toEqual(["sat", "unsat"]);
  });

  test("keeps an unspecified result a function of its operands", async () => {
    const differ = "(assert (distinct ((_ fp.to_ubv 4) RTZ x) ((_ fp.to_ubv 4) RTZ y)))";
    const script = `${HALVES} (assert (fp.isInfinite x)) (assert (fp.isInfinite y)) ${differ}
      (check-sat) (assert (= x y)) (check-sat)`;
    expect(run(["--write-cnf=cast.cnf", "--complete"], script).stdout).toBe("sat\nunsat\n");
    expect([await judge("cast.cnf"), await judge("cast.cnf.2")]).toEqual(["sat", "unsat"]);
  });

  test.each([
    ["", "sat"],
    ["(assert false)", "unsat"],
  ])("writes clauses for the trivial script '%s'", async (assertions, verdict) => {
    expect(run(["--write-cnf=trivial.cnf"], `${assertions} (check-sat)`).stdout).toBe(`${verdict}\n`);
    expect(await judge("trivial.cnf")).toBe(verdict);
  });

  test("names a file that it cannot write", () => {
    const { status, stdout, stderr } = run(["--write-cnf=absent/easy.cnf"], EASY);
    expect([status, stdout + stderr]).toEqual([1, expect.stringContaining("absent/easy.cnf")]);
  });
});
