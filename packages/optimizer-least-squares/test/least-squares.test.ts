import { minimize, seededRandom } from "@stagesat/optimizer";
import { expect, test } from "vitest";
import { leastSquares } from "../src/index.js";

test("follows Rosenbrock's valley", () => {
  const { x } = minimize(leastSquares(), ([a, b]) => [1 - a, 10 * (b - a * a)], [-1.2, 1]);
  for (const value of x) expect(value).toBeCloseTo(1, 9);
});

test("meets 10 dense equalities in 20 variables to within rounding", () => {
  const random = seededRandom(1);
  const rows = Array.from({ length: 10 }, () => Array.from({ length: 20 }, () => random() - 0.5));
  const residuals = (x) => rows.map((row, i) => row.reduce((sum, entry, j) => sum + entry * x[j], -i));
  expect(minimize(leastSquares(), residuals, Array(20).fill(1)).value).toBeLessThan(1e-26);
});

test("hops along the null space stay near the solutions", () => {
  const visited = [];
  const circle = ([a, b]) => {
    if (Math.abs(a * a + b * b - 2) < 1e-12) visited.push(a.toFixed(6));
    return [a * a + b * b - 2];
  };
  minimize(leastSquares({ hops: 20 }), circle, [3, 1]);
  expect(new Set(visited).size).toBeGreaterThan(10);
});
