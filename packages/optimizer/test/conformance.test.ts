import { expect, test } from "vitest";
import { checkConformance, defineContinuousOptimizer, defineOptimizer } from "../src/index.js";

const walk = (step) =>
  defineContinuousOptimizer("walk", function* ({ x, random }) {
    for (;;) yield x.map((value) => value + step(random));
  });
const sound = walk((random) => random());

/** The sound optimizer, with its runs tampered with. */
const tampered = (advance) => ({
  name: "tampered",
  start(...args) {
    const run = sound.start(...args);
    return { advance: (budget) => advance(run, budget, ...args) };
  },
});

test("an optimizer that keeps the contract has no breaches", () => {
  expect(checkConformance(sound)).toEqual([]);
});

let calls = 0;

test.each([
  [/an object with a `name`/, () => sound],
  [/no more evaluations/, tampered((run, budget) => run.advance(budget + 1))],
  [/use all the evaluations/, tampered((run, budget) => run.advance(Math.ceil(budget / 2)))],
  [/least value/, tampered((run, budget) => ({ ...run.advance(budget), value: 0 }))],
  [/number of evaluations/, tampered((run, budget) => ({ ...run.advance(budget), evaluations: budget }))],
  [
    /point that has that value/,
    tampered((run, budget, _, start) => ({ ...run.advance(budget), point: start })),
  ],
  [/start unchanged/, tampered((run, budget, _, start) => start.fill(1n) && run.advance(budget))],
  [
    /stop at the target/,
    { name: "eager", start: (problem, ...rest) => sound.start({ ...problem, target: undefined }, ...rest) },
  ],
  [/same seed/, walk(() => 1 / ++calls)],
  [/improve on a start/, walk(() => -1)],
  [
    /patterns fit/,
    defineOptimizer("careless", function* ({ editor }) {
      yield editor.point.fill(1n << 40n);
    }),
  ],
])("catches a breach: %s", (message, optimizer) => {
  expect(checkConformance(optimizer).join("\n")).toMatch(message);
});
