import { expect, test } from "vitest";
import { solve } from "../src/index.js";

async function replies(script) {
  const lines = [];
  await solve(script, { stdout: (line) => lines.push(line) });
  return lines;
}

test("the reason for unknown is empty after an answer, and the count of work is a number", async () => {
  const ask = "(check-sat) (get-info :reason-unknown)";
  expect(await replies(`${ask} (assert false) ${ask} (get-info :rlimit)`)).toEqual([
    "sat",
    '(:reason-unknown "")',
    "unsat",
    '(:reason-unknown "")',
    expect.stringMatching(/^\(:rlimit \d+\)$/),
  ]);
});

test.each([
  [":tlimit-per", ":timeout"],
  [":time-limit-per", ":timeout"],
  [":TIMEOUT", ":timeout"],
  [":smt.random_seed", ":random-seed"],
  [":sat.random-seed", ":random-seed"],
])("%s sets %s", async (alias, keyword) => {
  expect(await replies(`(set-option ${alias} 7000) (get-option ${keyword})`)).toEqual(["7000"]);
});

test("other solvers' options succeed, and one that nobody has does not", async () => {
  const names = ["print-success", "AUTO_CONFIG", "pp.decimal", "strings-exp", "produce-abducts", "no-such"];
  const script = names.map((name) => `(set-option :${name} true)`).join("");
  expect(await replies(script)).toEqual([...Array(5).fill("success"), "unsupported"]);
});
