import { minimize } from "@stagesat/optimizer";
import { nUlp, ulpsBetween } from "@stagesat/ulp";
import { expect, test } from "vitest";
import { latticeSearch } from "../src/index.js";

test("snaps a chain of 20 subnormals to its anchor", () => {
  const anchor = 7 * Number.MIN_VALUE;
  const chain = (x) => x.reduce((sum, value, i) => sum + ulpsBetween(value, i ? x[i - 1] : anchor) ** 2, 0);
  expect(minimize(latticeSearch(), chain, Array(20).fill(0), { target: 0 }).x).toEqual(
    Array(20).fill(anchor),
  );
});

test("stays within its radius", () => {
  expect(
    minimize(
      latticeSearch({ radius: 10 }),
      ([x, y]) => ulpsBetween(x, nUlp(99, 1)) + ulpsBetween(y, nUlp(-3, 1)),
      [1, 1],
    ).x,
  ).toEqual([nUlp(10, 1), nUlp(-3, 1)]);
});
