import { minimize } from "@stagesat/optimizer";
import { rosenbrock, shiftedSphere } from "@stagesat/testing";
import { expect, test } from "vitest";
import { nelderMead } from "../src/index.js";

test("follows Rosenbrock's valley, and ends by itself", () => {
  const { x, evaluations } = minimize(nelderMead(), rosenbrock, [-1.2, 1]);
  for (const value of x) expect(value).toBeCloseTo(1, 6);
  expect(evaluations).toBeLessThan(2000);
});

test.each([1, 6])("solves a quadratic of %d variables", (dimension) => {
  expect(minimize(nelderMead(), shiftedSphere, Array(dimension).fill(0)).value).toBeLessThan(1e-20);
});
