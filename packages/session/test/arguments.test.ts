import { gzipSync } from "node:zlib";
import { afterEach, expect, test, vi } from "vitest";
import { Constraints, Session, solve } from "../src/index.js";

const SCRIPT = "(declare-const p Bool) (assert p) (check-sat)";
const warnings = () => vi.spyOn(console, "warn").mockImplementation(() => {}).mock.calls;
afterEach(() => vi.restoreAllMocks());

test.each([
  ["solve", (options) => solve(SCRIPT, options)],
  ["a session", (options) => new Session(options).write(SCRIPT)],
  ["the builder", (options) => new Constraints().solve(options)],
])("%s warns of unknown options, and goes on", async (_, start) => {
  const calls = warnings();
  await start({ timeout: 5, seed: undefined, signal: new AbortController().signal, onProgress() {} });
  expect(calls).toEqual([]);
  await start({ timeOut: 5, thread: 1, colour: "red" });
  await start(10);
  expect(calls.flat()).toEqual([
    "StageSAT: the unknown option timeOut is ignored; did you mean timeout?",
    "StageSAT: the unknown option thread is ignored; did you mean threads?",
    "StageSAT: the unknown option colour is ignored",
    "StageSAT: the options are ignored: they must be an object, not a number",
  ]);
});

test("a warning goes to the caller's stderr, if it has one", async () => {
  const [calls, notes] = [warnings(), []];
  const results = await solve(SCRIPT, { onresult() {}, stderr: (text) => notes.push(text) });
  expect([results[0].verdict, calls, notes]).toEqual(["sat", [], [expect.stringContaining("onResult?")]]);
});

test.each([
  [undefined, "undefined"],
  [null, "null"],
  [7, "a number"],
  [{ script: SCRIPT }, "an instance of Object"],
  [Promise.resolve(SCRIPT), "an instance of Promise"],
])("solve(%s) has no results, and says why", async (script, kind) => {
  const calls = warnings();
  expect(await solve(script)).toEqual([]);
  expect(calls).toEqual([[`StageSAT: nothing was read: a script must be a string or bytes, not ${kind}`]]);
});

test("what cannot be an empty script is an error", async () => {
  await expect(solve([SCRIPT])).rejects.toThrow(/string or bytes, not an instance of Array/);
  await expect(new Session().write(undefined)).rejects.toThrow(/a string, not undefined/);
  await expect(new Session().write(Buffer.from(SCRIPT))).rejects.toThrow(/not an instance of Buffer/);
});

test("bytes come in several forms", async () => {
  const bytes = new TextEncoder().encode(SCRIPT);
  for (const script of [bytes, Buffer.from(SCRIPT), bytes.buffer, [...bytes]])
    expect(await solve(script)).toMatchObject([{ verdict: "sat" }]);
});

test("bytes that are not text are named, and not quoted", async () => {
  await expect(solve(gzipSync(SCRIPT))).rejects.toMatchObject({
    line: 1,
    reason: "the input is gzip data, not SMT-LIB text",
  });
});

test("onReply gets the reply to every query, with its place", async () => {
  const events = [];
  await solve(`(set-option :print-success true)(echo "a")${SCRIPT}\n( get-value (p))(get-unsat-core)`, {
    onCheck: () => events.push("check"),
    onReply: (reply) => events.push(reply),
  });
  expect(events).toEqual([
    { command: "echo", line: 1, column: 33, text: '"a"' },
    "check",
    { command: "get-value", line: 2, column: 1, text: "((p true))" },
    { command: "get-unsat-core", line: 2, column: 17, text: expect.stringMatching(/^\(error /) },
  ]);
});

test.each([
  ["(get-model)", ["model"]],
  ["(get-model)(get-model)", ["model", "model"]],
  ["(get-model)(check-sat)(get-model)", ["model", "sat", "model"]],
  ["(declare-const q Bool)(get-model)", ["model", "model"]],
  ["(assert p)(get-model)", ["model", "error"]],
])("with printModels, %s repeats no model unasked", async (rest, expected) => {
  const replies = [];
  const stdout = (text) => replies.push(/define-fun/.test(text) ? "model" : /\w+/.exec(text)[0]);
  await solve(SCRIPT + rest, { printModels: true, stdout });
  expect(replies).toEqual(["sat", ...expected]);
});
