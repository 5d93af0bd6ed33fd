import { expect, test } from "vitest";
import { EASY, jsonLines, run, save, start } from "./run.js";

const SCRIPT = `(echo "first")\n${EASY}(get-value ((fp.isZero x)))\n(assert false)(check-sat)\n(echo "last")`;

test("--json keeps replies on the line of their check-sat, from a file and from stdin", () => {
  for (const { stdout } of [run(["--json", save("replies.smt2", SCRIPT)]), run(["--json"], SCRIPT)]) {
    expect(jsonLines(stdout)).toMatchObject([
      {
        verdict: "sat",
        replies: [
          { command: "echo", line: 1, column: 1, text: '"first"' },
          { command: "get-value", line: 5, text: "(((fp.isZero x) false))" },
        ],
      },
      { verdict: "unsat", replies: [{ text: '"last"' }] },
    ]);
  }
});

test.each([
  ['(echo "alone")', [{ replies: [{ text: '"alone"' }] }]],
  ['(echo "a")(oops)', [{ error: { line: 1 }, replies: [{ text: '"a"' }] }]],
  [`${EASY}(get-model)(oops)`, [{ verdict: "sat", replies: [{ command: "get-model" }] }, { error: {} }]],
  [`${EASY}(get-unsat-core)(exit)`, [{ replies: [{ text: expect.stringMatching(/^\(error /) }] }]],
])("--json loses nothing of %j", (script, lines) => {
  expect(jsonLines(run(["--json", "--model", save("replies.smt2", script)]).stdout)).toMatchObject(lines);
});

test("under --json, a client on a pipe gets each line without sending more", async () => {
  const { child, until, closed } = start(["--json"]);
  child.stdin.write(`(set-option :frobnicate 1)${EASY}`);
  await until(/verdict.*\n/);
  child.stdin.write("(get-value (x))");
  await until(/get-value.*\n/);
  child.stdin.end();
  expect(jsonLines((await closed).output)).toMatchObject([
    { verdict: "sat", replies: [{ text: "unsupported" }] },
    { replies: [{ command: "get-value" }] },
  ]);
});

test("--model with get-model prints the model once", () => {
  expect(run(["--model"], `${EASY}(get-model)`).stdout.match(/define-fun/g)).toHaveLength(1);
});

test("a table says which replies it leaves out", () => {
  expect(run([save("replies.smt2", SCRIPT), save("easy.smt2", EASY)]).stderr).toBe(
    "replies.smt2: the table leaves out the replies to echo, get-value; --json has them\n",
  );
});
