// The loop tries every point of the box, and no other.
import { type Interval, planEnumeration } from "@stagesat/enumerate";
import { randomBelow, randomItem, seededRandom } from "@stagesat/optimizer";
import {
  BOOL,
  bitVectorSort,
  FLOAT16,
  FLOAT32,
  FLOAT64,
  FLOAT128,
  floatSort,
  MODE,
  packTerms,
  type Sort,
  softfloat,
  type Term,
  TermStore,
  unpackTerms,
} from "@stagesat/terms";
import { everyValue, randomValue, scaled } from "@stagesat/testing";
import { expect, test } from "vitest";
import { decide, interval, only } from "./support.js";

const random = seededRandom(5);
const store = new TermStore();
const NO_RANGES = new Map<Term, Interval>();
const SORTS = [
  BOOL,
  MODE,
  ...[1, 3, 8, 32, 33, 64].map(bitVectorSort),
  floatSort(2, 3),
  floatSort(8, 8),
  FLOAT16,
  FLOAT32,
  FLOAT64,
];

const equals = (term: Term, value: bigint): Term => store.make("=", [term, store.constant(term.sort, value)]);
const planted = (variables: Term[], point: bigint[]): Term[] =>
  variables.map((variable, i) => equals(variable, point[i]));
const pointOf = (outcome, variables: Term[]) =>
  typeof outcome === "string" ? outcome : variables.map((variable) => outcome.values.get(variable));

/** The values of a sort other than NaN, numbered in order. */
function lineOf(sort: Sort) {
  if (sort.kind !== "float")
    return { size: sort === MODE ? 5n : 1n << BigInt(sort.width), at: (rank: bigint) => rank };
  const half = softfloat.infinity(sort, false) + 1n;
  return {
    size: 2n * half,
    at: (rank: bigint) => (rank < half ? softfloat.infinity(sort, true) - rank : rank - half),
  };
}

/** A range at an end of the sort, about its middle, or anywhere, with the values in it and those just outside. */
function randomRange(sort: Sort, most: number) {
  const { size, at } = lineOf(sort);
  const count = 1 + randomBelow(random, Math.min(most, Number(size)));
  const room = size - BigInt(count);
  const across = (rank: bigint) => rank - BigInt(randomBelow(random, count + 1));
  const wish = randomItem(random, [
    0n,
    room,
    across(size / 2n),
    across(2n ** 32n),
    randomValue(random, sort) % size,
  ]);
  const start = wish < 0n ? 0n : wish > room ? room : wish;
  const inside = Array.from({ length: count }, (_, i) => at(start + BigInt(i)));
  const outside = [-1, count, count + 1, count + 2]
    .map((i) => start + BigInt(i))
    .filter((rank) => rank >= 0n && rank < size)
    .map(at);
  const range = interval(inside[0], inside[count - 1], random() < 0.5);
  if (sort.kind === "float") (range.mayBeNan ? inside : outside).push(softfloat.nan(sort));
  return { range, inside, outside };
}

test.each(SORTS)("a model is found at every value of a range of $name, and at none beside it", (sort) => {
  const x = store.variable("x", sort);
  for (let run = 0; run < scaled(8); run++) {
    const { range, inside, outside } = randomRange(sort, 11);
    const ranges = new Map([[x, range]]);
    expect(planEnumeration([equals(x, 0n)], ranges).points).toBe(inside.length);
    for (const value of inside) expect(pointOf(decide([equals(x, value)], ranges), [x])).toEqual([value]);
    for (const value of outside) expect(decide([equals(x, value)], ranges)).toBe("empty");
  }
});

test.each([BOOL, MODE, bitVectorSort(4), floatSort(2, 3)])(
  "with no range, a variable takes every value of $name",
  (sort) => {
    const x = store.variable("x", sort);
    const values = everyValue(sort);
    expect(planEnumeration([equals(x, 0n)], NO_RANGES).points).toBe(values.length);
    for (const value of values) expect(pointOf(decide([equals(x, value)]), [x])).toEqual([value]);
    expect(decide(values.map((value) => store.not(equals(x, value))))).toBe("empty");
  },
);

test("a model is found anywhere in a box of several variables, and nowhere beside it", () => {
  for (let run = 0; run < scaled(150); run++) {
    const variables = Array.from({ length: 2 + randomBelow(random, 5) }, () =>
      store.variable("v", randomItem(random, SORTS)),
    );
    const axes = variables.map(({ sort }, i) =>
      randomRange(sort, randomItem(random, i < 2 ? [3, 20, 200] : [1, 3, 7])),
    );
    const ranges = new Map(variables.map((variable, i) => [variable, axes[i].range]));
    const point = axes.map(({ inside }) =>
      randomItem(random, [inside[0], inside.at(-1), randomItem(random, inside)]),
    );
    expect(pointOf(decide(planted(variables, point), ranges), variables)).toEqual(point);
    const moved = randomBelow(random, variables.length);
    for (const value of axes[moved].outside.slice(0, 2))
      expect(decide(planted(variables, point.with(moved, value)), ranges)).toBe("empty");
  }
});

test("many Booleans are enumerated together", () => {
  const variables = Array.from({ length: 18 }, () => store.variable("p", BOOL));
  for (const draw of [() => 0, () => 1, ...Array(scaled(4)).fill(() => randomBelow(random, 2))]) {
    const point = variables.map(() => BigInt(draw()));
    expect(pointOf(decide(planted(variables, point)), variables)).toEqual(point);
  }
});

test.each([
  { length: 4099, rows: 1 },
  { length: 67, rows: 53 },
  { length: 13, rows: 11 },
])("the chunks of $rows rows of $length meet with no gap and no overlap", ({ length, rows }) => {
  const word = bitVectorSort(32);
  const [x, y] = [store.variable("x", word), store.variable("y", word)];
  const ranges = new Map([
    [x, interval(0n, BigInt(length - 1))],
    [y, interval(0n, BigInt(rows - 1))],
  ]);
  const rank = store.make("bvadd", [x, store.make("bvmul", [y, store.constant(word, BigInt(length))])]);
  // Remainders are dear, so a few points make several chunks. These are of NaN, and take no time.
  let dear = store.make("fp.from_bits", [store.make("concat", [store.constant(word, -1n), rank])], [11, 53]);
  for (let i = 0; i < 10_000 / (length * rows); i++) dear = store.make("fp.rem", [dear, dear]);
  const chunksWith = (target: number): number[] => {
    const box = planEnumeration([equals(rank, BigInt(target)), store.make("fp.isNaN", [dear])], ranges);
    return Array.from({ length: box.chunks }, (_, chunk) => chunk).filter(
      (chunk) => box.tryChunk(chunk) !== "empty",
    );
  };
  const points = length * rows;
  if (points < 200) {
    const found = Array.from({ length: points }, (_, target) => chunksWith(target));
    expect(found.filter((chunks) => chunks.length === 0)).toEqual([]);
    expect(new Set(found.flat()).size).toBeGreaterThan(2);
    return;
  }
  const last = chunksWith(points - 1)[0];
  expect([chunksWith(0), last > 2]).toEqual([[0], true]);
  for (let chunk = 1; chunk <= last; chunk++) {
    // Bisection ends on two neighbours that are in different chunks, and would land on a gap between them.
    let [below, above] = [0, points - 1];
    while (above - below > 1) {
      const middle = (below + above) >> 1;
      const chunks = chunksWith(middle);
      expect(chunks).toHaveLength(1);
      if (chunks[0] < chunk) below = middle;
      else above = middle;
    }
    expect([chunksWith(below), chunksWith(above)]).toEqual([[chunk - 1], [chunk]]);
  }
});

/** Tries only the chunks near a fraction of the way through a large box. */
function findsNear(formulas: Term[], ranges: Map<Term, Interval>, fraction: number): boolean {
  const box = planEnumeration(formulas, ranges);
  const centre = Math.floor(fraction * box.chunks);
  return [-2, -1, 0, 1].some(
    (step) =>
      centre + step >= 0 && centre + step < box.chunks && typeof box.tryChunk(centre + step) !== "string",
  );
}

test("the corners of binary32 are reached", () => {
  const x = store.variable("x", FLOAT32);
  const [infinity, sign] = [softfloat.infinity(FLOAT32, false), softfloat.zero(FLOAT32, true)];
  for (const magnitude of [0n, 2n ** 30n - 1n, 2n ** 30n, infinity]) {
    const fraction = Number(magnitude) / Number(2n * infinity);
    expect(findsNear([equals(x, magnitude)], NO_RANGES, fraction)).toBe(true);
    expect(findsNear([equals(x, sign | magnitude)], NO_RANGES, 0.5 + fraction)).toBe(true);
  }
  expect(findsNear([equals(x, softfloat.nan(FLOAT32))], NO_RANGES, 1)).toBe(true);
});

test("points are reached past 2^32 in a run, and at the end of the largest box", () => {
  const x = store.variable("x", bitVectorSort(64));
  const least = 2n ** 63n - 12_345n;
  const ranges = new Map([[x, interval(least, least + 2n ** 36n - 1n)]]);
  for (const offset of [2 ** 30 - 1, 2 ** 30, 2 ** 31, 2 ** 32 + 1, 2 ** 36 - 1])
    expect(findsNear([equals(x, least + BigInt(offset))], ranges, offset / 2 ** 36)).toBe(true);
  const nibbles = Array.from({ length: 9 }, () => store.variable("n", bitVectorSort(4)));
  expect(
    findsNear(
      nibbles.map((nibble) => equals(nibble, 15n)),
      NO_RANGES,
      1,
    ),
  ).toBe(true);
});

test("a box may be one point, or none", () => {
  const x = store.variable("x", FLOAT64);
  const isNan = [store.make("fp.isNaN", [x])];
  const nan = softfloat.nan(FLOAT64);
  expect(pointOf(decide(isNan, new Map([[x, only(FLOAT64, nan)]])), [x])).toEqual([nan]);
  expect(decide([equals(x, 0n)], new Map([[x, interval(0n, softfloat.zero(FLOAT64, true))]]))).toBe("empty");
  expect([pointOf(decide([]), []), pointOf(decide([store.true]), []), decide([store.false])]).toEqual([
    [],
    [],
    "empty",
  ]);
});

test("what is too wide, too many or too large gets no plan", () => {
  const plan = (sort: Sort, ranges = (_: Term) => NO_RANGES) => {
    const x = store.variable("x", sort);
    return planEnumeration([equals(x, 0n)], ranges(x));
  };
  const narrowed = (x: Term) => new Map([[x, interval(0n, 3n)]]);
  expect([plan(bitVectorSort(37)), plan(bitVectorSort(65), narrowed), plan(FLOAT128, narrowed)]).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
  expect(() => plan(BOOL).tryChunk(1)).toThrow(RangeError);
  let square = store.variable("x", FLOAT16);
  for (let i = 0; i < 5000; i++) square = store.make("fp.mul", [store.mode("RNE"), square, square]);
  expect(planEnumeration([equals(square, 0n)], NO_RANGES)).toBeUndefined();
});

test("a deep formula is compiled without recursion", () => {
  const x = store.variable("x", bitVectorSort(32));
  let sum = x;
  for (let i = 1; i < 10_000; i++) sum = store.make("bvadd", [sum, x]);
  expect(pointOf(decide([equals(sum, 70_000n)], new Map([[x, interval(0n, 20n)]])), [x])).toEqual([7n]);
});

test("another thread's copy has the same chunks", () => {
  const [y, x] = [store.variable("y", bitVectorSort(12)), store.variable("x", bitVectorSort(12))];
  const formulas = [equals(store.make("bvudiv", [x, y]), 1n), store.make("bvult", [y, x])];
  const [ours, theirs] = [formulas, unpackTerms(new TermStore(), packTerms(formulas))].map((copy) => {
    const box = planEnumeration(copy, NO_RANGES);
    const model = box.tryChunk(box.chunks >> 1);
    return [box.operations, box.chunks, [...model.values].map(([{ name }, value]) => `${name} ${value}`)];
  });
  expect([theirs, ours[1] > 1]).toEqual([ours, true]);
});
