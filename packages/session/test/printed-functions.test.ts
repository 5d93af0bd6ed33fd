// Functions that axioms define, as a model prints them.
import { askZ3 } from "@stagesat/testing";
import { expect, test } from "vitest";
import { solve } from "../src/index.js";

async function replies(script, options = {}) {
  const texts = [];
  await solve(script, { ...options, stdout: (text) => texts.push(text) });
  return texts;
}

test("a function that calls others is printed in standard terms", async () => {
  const assertions = `(assert (forall ((x Int) (y Int)) (= (g x y) (+ (f y x) (f y x) x))))
    (assert (forall ((x Int) (y Int)) (=> (< x y) (= (h x y) (g (g x y) y)))))
    (assert (and (= (f 1 2) 5) (= (f 2 1) 7) (= (h 3 3) 9)))`;
  const declarations = ["f", "g", "h"].map((name) => `(declare-fun ${name} (Int Int) Int)`).join(" ");
  const [verdict, model] = await replies(`${declarations} ${assertions} (check-sat) (get-model)`);
  expect(verdict).toBe("sat");
  expect(model).not.toMatch(/lambda|select|\?/);
  expect(await askZ3(`${model.slice(1, -1)} ${assertions} (check-sat)`)).toBe("sat");
});

test("the candidate is there when the time runs out over an axiom", async () => {
  // Only an infinite sort satisfies these.
  const script = `(declare-sort N 0) (declare-fun next (N) N) (declare-fun rank (N) Int) (declare-const k Int)
    (assert (forall ((n N)) (< (rank n) (rank (next n))))) (assert (= (* 2 k) 14)) (check-sat) (get-value (k))`;
  expect(await replies(script, { complete: true, timeout: 3 })).toEqual(["unknown", "((k 7))"]);
});
