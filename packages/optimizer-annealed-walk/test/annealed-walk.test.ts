import { minimize } from "@stagesat/optimizer";
import { nUlp, ulpsBetween } from "@stagesat/ulp";
import { expect, test } from "vitest";
import { annealedWalk } from "../src/index.js";

test("makes four coupled sums exact, from some ULPs away", () => {
  const planted = [1.1, -2.3, 0.7, 3.9, -1.6, 2.2, 0.9, -3.1];
  const sums = (x) =>
    [1, 2, 3, 4].map((row) => x.reduce((sum, value, i) => sum + Math.cos(row * i + 1) * value, 0));
  const wanted = sums(planted);
  const distance = (x) =>
    sums(x).reduce(
      (total, sum, row) =>
        total + (sum === wanted[row] ? 0 : 1 + Math.log2(1 + ulpsBetween(sum, wanted[row]))),
      0,
    );
  const start = planted.map((value, i) => nUlp(20 - 7 * i, value));
  expect(distance(start)).toBeGreaterThan(10);
  expect(minimize(annealedWalk(), distance, start, { target: 0 }).value).toBe(0);
});
