import { askZ3 } from "@stagesat/testing";
import { expect, test, vi } from "vitest";
import { Session, solve } from "../src/index.js";

const z3 = { name: "z3", run: askZ3 };
const saying = (output) => ({ name: "mock", run: vi.fn(async () => output) });

/** With no stage to run, the paper's strategy decides nothing. */
const HELPLESS = { strategy: "paper", starts: 1, budgets: { s1: 0, s2: 0, s3: 0 } };
const SQUARE =
  "(declare-const |a x| Float16) (assert (= (fp.mul RNE |a x| |a x|) ((_ to_fp 5 11) RNE 4))) (assert (fp.isNegative |a x|))";

async function transcript(script, options) {
  const lines = [];
  const session = new Session({
    ...options,
    interactive: true,
    stdout: (text) => lines.push(text),
    stderr: (text) => lines.push(`; ${text}`),
  });
  await session.write(script);
  return lines.join("\n");
}

test("what we decide is never handed on", async () => {
  const fallback = saying("unsat");
  const results = await solve(`${SQUARE} (check-sat) (assert (fp.isZero |a x|)) (check-sat)`, { fallback });
  expect(results.map((result) => [result.verdict, result.fallback])).toEqual([
    ["sat", undefined],
    ["unsat", undefined],
  ]);
  expect(fallback.run).not.toHaveBeenCalled();
});

test("its answers are named as its own, and its model is checked", async () => {
  const script = `${SQUARE} (push 1) (assert (fp.isZero |a x|)) (check-sat) (pop 1) (check-sat)`;
  expect(await solve(script, { ...HELPLESS, fallback: z3 })).toMatchObject([
    { verdict: "unsat", technique: "fallback", fallback: { name: "z3", checked: false } },
    { verdict: "sat", model: { "a x": { value: -2 } }, fallback: { name: "z3", checked: true } },
  ]);
});

test("a model that leans on an unspecified result is accepted", async () => {
  const script = "(declare-const x Float32) (assert (= ((_ fp.to_ubv 8) RNE x) #x2a)) (check-sat)";
  const [result] = await solve(script, { ...HELPLESS, fallback: saying("sat\n((x (_ NaN 8 24)))") });
  expect(result).toMatchObject({ verdict: "sat", fallback: { checked: true } });
});

test("theories that we refuse go to it, with the declarations that are in force", async () => {
  const script = `(set-option :global-declarations true) (push 1) (declare-const s String) (assert (= s "")) (pop 1)
    (define-fun n () Int (str.len s)) (assert (= s "hello"))
    (declare-const p Bool) (assert (= p (> n 4))) (assert (= (* 2 n) 10)) (check-sat) (get-value (p)) (get-model)
    (define-fun big () Bool (> n 9)) (check-sat-assuming (big)) (get-unsat-core)`;
  expect(await transcript(script, { fallback: z3 })).toMatch(
    /^sat\n; sat is the answer of the fallback z3, and its model was checked only in part\n\(\(p true\)\)\n.*define-fun s \(\) String\s+"hello".*\nunsat\n; .*not checked\n\(error .*core is not available/s,
  );
});

test("a malformed assertion is still an error, and then nothing says sat", async () => {
  expect(await transcript("(assert nothing) (check-sat)", { fallback: saying("sat") })).toMatch(
    /^\(error .*\nunknown\n; incomplete/,
  );
});

test.each([
  ["sat\n((|a x| (_ +zero 5 11)))", /model that fails the assertions/],
  ["sat\n((|a x| 7))", /cannot be read/],
  ["sat", /cannot be read/],
  ['(error "line 3: what?")\nunsat', /reported \(error "line 3/],
  ["unknown", /answered unknown/],
  ["Segmentation fault", /no verdict, but printed: Segmentation fault/],
])("the reply %j is not believed", async (output, failure) => {
  const [result] = await solve(`${SQUARE} (check-sat)`, { ...HELPLESS, fallback: saying(output) });
  expect(result).toMatchObject({
    verdict: "unsat-guess",
    fallback: { checked: false, failure: expect.stringMatching(failure) },
  });
});

test("it is stopped when the time is up", async () => {
  const run = (_, signal) =>
    new Promise((resolve) => signal.addEventListener("abort", () => resolve("unsat")));
  const [result] = await solve(`${SQUARE} (check-sat)`, {
    ...HELPLESS,
    timeout: 1,
    fallback: { name: "slow", run },
  });
  expect(result.verdict).not.toBe("unsat");
  expect(result.fallback.failure).toBe("ran out of time");
});
