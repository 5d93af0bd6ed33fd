// The JavaScript tab, with no server.
import { beforeEach, describe, expect, test } from "vitest";
import { CHROMIUM, visit } from "./site.js";

const DOUBLE = "verify((x) => x + x, { inputs: [{ min: 1, max: 2 }], ensures: (y) => y >= 2 });";

describe.skipIf(!CHROMIUM)("the JavaScript tab (needs Chromium)", () => {
  const user = visit();
  const { press, texts, verdict, run } = user;
  const open = (name) => user.page.getByRole("tab", { name }).click();
  const ended = () => user.page.locator("#status", { hasText: /done|failed|cancelled/ }).waitFor();
  beforeEach(() => open("JavaScript"));

  test("each example has the verdicts in its name", async () => {
    const names = await texts("#example option");
    expect(names).toHaveLength(4);
    for (const name of names) {
      await user.page.selectOption("#example", name);
      await press("Verify");
      await ended();
      expect(name).toContain(`(${(await texts(".verdict")).join(", ")})`);
    }
  });

  test("shows the failing call and what it gave, and marks it in the program", async () => {
    await run(`const inverse = (x) => 1 / x;
      const { verdict } = await verify(inverse, { inputs: [{ min: 0, max: 1 }], ensures: (y) => y > 0 });
      console.log("<b>", verdict, [NaN, { zero: -0 }]);`);
    await ended();
    expect(await texts("#results dd")).toEqual(["inverse(-0)", "-Infinity", "(y) => y > 0"]);
    expect(await texts("#results pre")).toEqual(["<b> fails [NaN, { zero: -0 }]\n"]);
    expect((await texts(".cm-lintRange-warning")).join("")).toMatch(/^verify\(inverse/);
  });

  test("takes imports and exports, and waits for calls that the program does not await", async () => {
    await run(`import * as all from "@stagesat/verify";
      import { assertHolds as check } from "@stagesat/verify";
      export const same = (x) => x;
      all.${DOUBLE.slice(0, -1)}.then(() => check(same, { inputs: [{}], ensures: (y, x) => y === x }));`);
    await ended();
    expect(await texts(".verdict")).toEqual(["holds", "fails"]);
  });

  test.each([
    ["a syntax error", "const a = 1;\nconst b = a +* 2;", "line 2 column 14", /Unexpected token/],
    ["another import", '\nimport fs from "node:fs";', "line 2 column 16", /only @stagesat\/verify/],
    ["a throw", "const a = 1;\n  missing(a);", "line 2 column 3", /ReferenceError: missing/],
    [
      "what cannot be translated",
      "\nfunction f(x) {\n  return x + outer;\n}\nverify(f, { inputs: [{}] });",
      "line 3 column 14",
      /outer/,
    ],
    [
      "a fault in ensures",
      "verify((x) => x, { inputs: [{}],\n  ensures: (y) => y < outer });",
      "line 2 column 23",
      /outer/,
    ],
    ["bad options", "\nverify((x) => x);", "line 2 column 1", /inputs/],
  ])("gives the place of %s", async (_, program, place, message) => {
    await run(program);
    await ended();
    expect([await texts(".verdict"), await texts(".place")]).toEqual([["error"], [place]]);
    expect(await user.page.locator(".summary").textContent()).toMatch(message);
  });

  test("cancels a loop that never ends, keeps what came before it, and runs again", async () => {
    await run(`await ${DOUBLE} for (let i = 0; ; i++) console.log(i);`);
    await user.page.getByText("and more").waitFor();
    await press("Cancel");
    await ended();
    expect(await texts(".verdict")).toEqual(["holds", "cancelled"]);
    await run(DOUBLE);
    expect(await verdict()).toBe("holds");
  });

  test("cancels the check of a function that never returns", async () => {
    await run(`console.log("started");
      verify((x) => { while (x > 0) x = x * x + 1; return x; }, { inputs: [{ min: 1, max: 2 }] }).finally(() => { for (;;); });`);
    await user.page.locator("#results pre").waitFor();
    await press("Cancel");
    await ended();
    expect((await texts(".verdict")).at(-1)).toBe("cancelled");
  });

  test("takes 0 as no time limit, and says why it has no verdict", async () => {
    await user.page.fill("#timeout", "0");
    await run(
      `${DOUBLE} verify((x) => x, { inputs: [{}], ensures: (y) => y !== 1.2345, signal: AbortSignal.abort() });`,
    );
    await ended();
    expect([await texts(".verdict"), await texts("#results dt")]).toEqual([["holds", "unknown"], ["Reason"]]);
  });

  test("one run leaves nothing to the next", async () => {
    await run("globalThis.left = 1;");
    await user.page.getByText("does not call verify").waitFor();
    await run("console.log(typeof left);");
    await ended();
    expect(await texts("#results pre")).toEqual(["undefined\n"]);
  });

  test("each tab keeps its text, and the address keeps the tab", async () => {
    await run("// mine");
    await ended();
    await open("SMT-LIB");
    expect((await texts(".cm-line")).join("")).toContain("declare-const");
    await open("JavaScript");
    expect(await texts(".cm-line")).toEqual(["// mine"]);
    await user.page.reload();
    expect(await user.page.getByRole("tab", { selected: true }).textContent()).toBe("JavaScript");
  });
});
