import { minimize } from "@stagesat/optimizer";
import { shiftedSphere } from "@stagesat/testing";
import { ulpsBetween } from "@stagesat/ulp";
import { expect, test } from "vitest";
import { weightedSearch } from "../src/index.js";

const logUlps = (a, b) => Math.log2(1 + (Number.isNaN(a) ? 2 ** 64 : ulpsBetween(a, b)));

test("lands exactly on values of very different magnitudes", () => {
  const wanted = [-1.234e-300, 5.678e250, Math.PI];
  const residuals = (x) => wanted.map((value, i) => logUlps(x[i], value));
  expect(minimize(weightedSearch(), residuals, [1, 1, 1], { target: 0 }).x).toEqual(wanted);
});

test("works on a plain value too", () => {
  expect(minimize(weightedSearch(), shiftedSphere, [0, 0, 0], { target: 0 }).value).toBeLessThan(1e-20);
});

test("tries NaN, unless it is kept to finite values", () => {
  const wantsNan = ([x]) => (Number.isNaN(x) ? 0 : 1);
  expect(minimize(weightedSearch(), wantsNan, [1], { target: 0 }).value).toBe(0);
  expect(minimize(weightedSearch({ nonFinite: false }), wantsNan, [1], { evaluations: 5000 }).value).toBe(1);
});

test("weights lead out of a local minimum that plain descent stays in", () => {
  // Only both negative is a solution, and making one negative breaks two constraints to mend one.
  const residuals = ([a, b]) => [
    Number(!(a < 0)),
    Number(!(b < 0)),
    Number(a < 0 !== b < 0),
    Number(a < 0 !== b < 0),
  ];
  expect(minimize(weightedSearch(), residuals, [1, 1], { target: 0 }).value).toBe(0);
  expect(minimize(weightedSearch({ weights: false }), residuals, [1, 1], { evaluations: 5000 }).value).toBe(
    2,
  );
});
