import { minimize } from "@stagesat/optimizer";
import { rosenbrock, shiftedSphere } from "@stagesat/testing";
import { expect, test } from "vitest";
import { powell } from "../src/index.js";

test("follows Rosenbrock's valley", () => {
  for (const value of minimize(powell(), rosenbrock, [-1.2, 1]).x) expect(value).toBeCloseTo(1, 6);
});

test("solves a quadratic of 40 variables in a few sweeps", () => {
  expect(minimize(powell(), shiftedSphere, Array(40).fill(0), { evaluations: 1000 }).value).toBeLessThan(
    1e-20,
  );
});

test("reaches a minimum many binades away", () => {
  expect(minimize(powell(), ([x]) => Math.abs(Math.log(Math.abs(x) / 1e30)), [1]).x[0] / 1e30).toBeCloseTo(
    1,
    6,
  );
});
