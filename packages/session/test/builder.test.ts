import { askZ3 } from "@stagesat/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Constraints, solve } from "../src/index.js";

const OPERATIONS = [
  [(x, y) => x.add(y), (x, y) => x + y],
  [(x, y) => x.sub(y).mul(3).div(y), (x, y) => ((x - y) * 3) / y],
  [(x) => x.abs().sqrt().neg(), (x) => -Math.sqrt(Math.abs(x))],
  [(x) => x.round("RTN"), Math.floor],
  [(x, y) => x.fma(1, y), (x, y) => x + y],
  [
    (x) => x.abs().rem(Infinity).max(1).min(2),
    (x) => (Number.isFinite(x) ? Math.min(Math.max(Math.abs(x), 1), 2) : 1),
  ],
  [(x) => x.to("binary32"), Math.fround],
  [(x, y) => x.lt(y).choose(x, 7), (x, y) => (x < y ? x : 7)],
  [(x, y) => x.le(y).and(x.gt(0)).or(x.eq(y)), (x, y) => (x <= y && x > 0) || x === y],
  [(x, y) => x.ge(y).implies(x.is(y)), (x, y) => !(x >= y) || Object.is(x, y)],
  [(x, y) => x.between(y, 1), (x, y) => y <= x && x <= 1],
  [(x) => x.isFinite(), Number.isFinite],
  [(x) => x.isNormal().or(x.isSubnormal(), x.isZero(), x.isInfinite()).not(), Number.isNaN],
  [(x) => x.isNegative(), (x) => x < 0 || Object.is(x, -0)],
];

test("expressions mean what JavaScript's do", async () => {
  const number = fc.oneof(fc.double(), fc.constantFrom(0, -0, 1, Number.NaN, Infinity));
  const property = fc.asyncProperty(number, number, async (a, b) => {
    const constraints = new Constraints();
    const [x, y] = [constraints.float("x"), constraints.constant(b)];
    constraints.assert(x.is(a));
    const solution = await constraints.solve();
    expect(OPERATIONS.map(([build]) => solution.get(build(x, y)))).toEqual(
      OPERATIONS.map(([, compute]) => compute(a, b)),
    );
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});

test("finds a counterexample, then proves the fix, and Z3 reads the same problem", async () => {
  const constraints = new Constraints();
  const [low, high] = ["low", "the high"].map((name) => constraints.float(name, "binary16"));
  constraints.assert(constraints.boolean("unused").or(low.isFinite()));
  constraints.assert(low.between(0, high).and(high.isFinite()), "ordered");
  constraints.assert(low.add(high).div(2).isInfinite(), "overflows");
  const found = await constraints.solve({ timeout: 0 });
  expect(found.get(low) + found.get(high)).toBeGreaterThanOrEqual(65520);
  expect(found.model["the high"].value).toBe(found.get(high));
  expect([await askZ3(constraints.toSmtLib()), (await solve(constraints.toSmtLib()))[0].verdict]).toEqual([
    "sat",
    "sat",
  ]);

  constraints.assert(high.lt(30000), "small");
  const { verdict, core } = await constraints.solve();
  expect([verdict, core.map(({ name }) => name)]).toEqual([
    "unsat",
    expect.arrayContaining(["ordered", "overflows", "small"]),
  ]);
});

test("misuse is a clear error", async () => {
  const constraints = new Constraints();
  const x = constraints.float("x");
  expect(() => constraints.float("x")).toThrow("x is already declared");
  expect(() => constraints.float("a|b")).toThrow("cannot name a variable");
  expect(() => constraints.float("y", "double")).toThrow("unknown format double");
  expect(() => constraints.assert(x)).toThrow("needs a condition");
  expect(() => constraints.assert(x > 0)).toThrow("but found false");
  expect(() => x.add(1, "up")).toThrow("unknown rounding up");
  expect(() => x.add(x.to("binary32"))).toThrow("must be (_ FloatingPoint 11 53)");
  expect(() => x.add(new Constraints().float("x"))).toThrow("of these constraints");
  await expect(constraints.solve({ seed: -1 })).rejects.toThrow("seed must be");
});

function growing(count) {
  const constraints = new Constraints();
  const x = constraints.float("x");
  for (let i = 0, sum = x; i < count; i++) {
    sum = sum.add(x);
    constraints.assert(sum.lt(1e9));
  }
  return constraints;
}

// Printing each assertion in full would take minutes here, and the script would not fit in a string.
test("many assertions over one growing term give a script of linear length", async () => {
  const [short, long] = [2000, 20_000].map((count) => growing(count).toSmtLib());
  expect(long.length).toBeLessThan(11 * short.length);
  expect((await solve(short))[0].verdict).toBe("sat");
}, 60_000);

test("a result quotes a short assertion whole, and the beginning of a long one", async () => {
  const constraints = new Constraints();
  const [x, p] = [constraints.float("x"), constraints.boolean("p")];
  let sum = x;
  for (let i = 0; i < 500; i++) sum = sum.add(x);
  constraints.assert(p.and(sum.isZero()), "long");
  constraints.assert(p.not(), "short");
  const { core } = await constraints.solve();
  expect(core.map(({ text }) => text)).toEqual([
    `${`(and p (fp.isZero ${"(fp.add roundNearestTiesToEven ".repeat(10)}`.slice(0, 200)}...`,
    "(not p)",
  ]);
});
