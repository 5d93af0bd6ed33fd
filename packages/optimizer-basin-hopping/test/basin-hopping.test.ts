import { minimize } from "@stagesat/optimizer";
import { nelderMead } from "@stagesat/optimizer-nelder-mead";
import { powell } from "@stagesat/optimizer-powell";
import { rastrigin } from "@stagesat/testing";
import { expect, test } from "vitest";
import { basinHopping } from "../src/index.js";

test.each([powell(), nelderMead()])("finds Rastrigin's global minimum around $name", (local) => {
  const shifted = (x) => rastrigin(x.map((value) => value - 0.37));
  expect(
    minimize(basinHopping({ local, hops: 300 }), shifted, [4.3, -3.6], { target: 1e-9 }).value,
  ).toBeLessThan(1e-9);
});

test("the step and the acceptance rule can be swapped", () => {
  const accepted = [];
  const optimizer = basinHopping({
    local: nelderMead({ initialSize: 0.01 }),
    hops: 4,
    step: (editor) => editor.setFloat(0, editor.getFloat(0) - 1),
    accept: (_, candidate) => accepted.push(Math.round(candidate)) > 0,
  });
  minimize(optimizer, rastrigin, [4]);
  expect(accepted).toEqual([16, 9, 4, 1, 0]);
});
