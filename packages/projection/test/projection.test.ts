import { scaled } from "@stagesat/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { independentBlocks, projectionOnto } from "../src/index.js";

const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
const minus = (a, b) => a.map((value, i) => value - b[i]);
const dense = (coefficients, constant) => ({ columns: [...coefficients.keys()], coefficients, constant });

test("the projection is the nearest solution, whatever the rank (Lemma 1)", () => {
  const vector = fc.array(fc.integer({ min: -4, max: 4 }), { minLength: 5, maxLength: 5 });
  fc.assert(
    fc.property(fc.array(vector, { minLength: 1, maxLength: 7 }), vector, vector, (rows, solution, x) => {
      const projection = projectionOnto([...rows, rows[0]].map((row) => dense(row, dot(row, solution))));
      const nearest = projection.project(x);
      for (const row of rows) expect(dot(row, nearest)).toBeCloseTo(dot(row, solution), 7);
      // The move is perpendicular to the way to any other solution, so that one is no nearer.
      expect(dot(minus(x, nearest), minus(solution, nearest))).toBeCloseTo(0, 7);
      expect(projection.squaredDistance(x)).toBeCloseTo(dot(minus(x, nearest), minus(x, nearest)), 7);
    }),
    { seed: 1, numRuns: scaled(300) },
  );
});

test("an inconsistent system gives its least-squares point", () => {
  const [x, y] = projectionOnto([dense([1], 1), dense([1], 3)]).project([9, 9]);
  expect(x).toBeCloseTo(2, 12);
  expect(y).toBe(9);
});

test("a row of tiny coefficients still counts", () => {
  const nearest = projectionOnto([dense([1, 1], 2), dense([1e-200, -1e-200], 0)]).project([5, 0]);
  expect([...nearest].map((value) => value.toFixed(9))).toEqual(["1.000000000", "1.000000000"]);
});

test("equations that share no column are factored apart", () => {
  const pairs = Array.from({ length: 3000 }, (_, i) => ({
    columns: [2 * i, 2 * i + 1],
    coefficients: [1, -1],
    constant: 0,
  }));
  expect(independentBlocks(pairs)).toHaveLength(3000);
  expect(projectionOnto(pairs).rows.every((row) => row.columns.length === 2)).toBe(true);
});

test("a coefficient that is not finite is refused", () => {
  expect(() => projectionOnto([dense([1], 0), dense([NaN], 0)])).toThrow(/equation 1/);
});
