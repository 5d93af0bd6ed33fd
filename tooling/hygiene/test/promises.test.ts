// The files in `first-release` were recorded from that release, and are never edited. Today's code may add to them.
import { expect, test } from "vitest";
import { PROMISES } from "./promises.js";
import { read, root } from "./workspace.js";

test.each(Object.keys(PROMISES))("the %s of the first release still hold", async (kind) => {
  const promised = read("tooling/hygiene/test/first-release", `${kind}.txt`).trim().split("\n");
  const offered = new Set(await PROMISES[kind](root));
  expect(promised.filter((fact) => !offered.has(fact))).toEqual([]);
});
