import { randomItem, seededRandom } from "@stagesat/optimizer";
import { CommandReader, readAssertions } from "@stagesat/smtlib";
import { emptyModel, evaluator, floatToNumber, satisfies, variablesOf } from "@stagesat/terms";
import { everyValue, randomTwins, scaled } from "@stagesat/testing";
import { expect, test } from "vitest";
import { decide } from "../src/index.js";

/** The objectives are written as `[direction, term, isSigned]`. */
async function optimize(script, objectives, options = {}) {
  const reader = new CommandReader();
  const assertions = readAssertions(script, reader);
  const terms = objectives.map(
    ([, text]) =>
      readAssertions(
        `(declare-fun keep${reader.store.size} () Bool) (assert (= ${text} (ite keep${reader.store.size} ${text} ${text})))`,
        reader,
      )[0].operands[0],
  );
  const wanted = objectives.map(([direction, , isSigned], i) => ({ term: terms[i], direction, isSigned }));
  const outcome = await decide(reader.store, assertions, { ...options, objectives: wanted });
  if (outcome.verdict === "sat") expect(satisfies(outcome.model, assertions)).toBe(true);
  const plain = ({ sort }, value) =>
    value === undefined
      ? value
      : sort.kind === "float"
        ? floatToNumber(sort, value)
        : sort.kind === "bitvec"
          ? Number(value)
          : Number(value.numerator) / Number(value.denominator);
  const optima = outcome.optima?.map(({ value, bound, optimal }, i) => ({
    value: plain(terms[i], value),
    bound: plain(terms[i], bound),
    optimal,
  }));
  return { verdict: outcome.verdict, optima, terms, assertions };
}

const F =
  "(define-fun f ((r Real)) Float32 ((_ to_fp 8 24) RNE r)) (declare-const x Float32) (declare-const y Float32)";
const R = "(declare-const r Real) (declare-const s Real) (declare-const i Int) (declare-const j Int)";
const B = "(declare-const u (_ BitVec 16)) (declare-const v (_ BitVec 16))";

test.each([
  ["an infinity", F, [["maximize", "x"]], [Infinity]],
  ["+0 above −0", `${F} (assert (fp.leq x (f 0)))`, [["maximize", "x"]], [0]],
  ["−0 below +0", `${F} (assert (fp.geq x (f 0)))`, [["minimize", "x"]], [-0]],
  ["−0 where +0 is ruled out", `${F} (assert (fp.isNegative x))`, [["maximize", "x"]], [-0]],
  ["a number before NaN", `${F} (assert (not (fp.gt x (f 2))))`, [["maximize", "x"]], [2]],
  [
    "NaN where there is no other",
    `${F} (assert (fp.lt x (f (- 1))))`,
    [["minimize", "(fp.sqrt RNE x)"]],
    [Number.NaN],
  ],
  [
    "the top of a parabola",
    `${F} (assert (fp.leq (f 0) x (f 1)))`,
    [["maximize", "(fp.mul RNE x (fp.sub RNE (f 1) x))"]],
    [0.25],
  ],
  [
    "a defined variable",
    `${F} (assert (fp.eq y (fp.mul RNE x x))) (assert (fp.lt y (f 2)))`,
    [["maximize", "x"]],
    [Math.fround(Math.SQRT2)],
  ],
  [
    "objectives in order",
    `${F} (assert (fp.leq (f 1) x y (f 3)))`,
    [
      ["minimize", "y"],
      ["maximize", "x"],
    ],
    [1, 1],
  ],
  [
    "the other order",
    `${F} (assert (fp.leq (f 1) x y (f 3)))`,
    [
      ["maximize", "x"],
      ["minimize", "y"],
    ],
    [3, 3],
  ],
  [
    "an unsigned word",
    `${B} (assert (= (bvmul u v) #x0006)) (assert (bvult u #x0100)) (assert (bvult v #x0100))`,
    [["maximize", "(bvadd u v)"]],
    [7],
  ],
  [
    "a signed word",
    `${B} (assert (= ((_ extract 1 0) u) #b01))`,
    [
      ["minimize", "u", true],
      ["maximize", "v", true],
    ],
    [0x8001, 0x7fff],
  ],
  [
    "a linear program",
    `${R} (assert (and (<= (+ (* 3 r) (* 7 s)) 10) (<= (+ (* 11 r) (* 2 s)) 13)))`,
    [["maximize", "(+ r s)"]],
    [2],
  ],
  [
    "one with a fraction",
    `${R} (assert (and (<= (+ (* 37 r) (* 7 s)) 101) (<= (+ (* 11 r) (* 29 s)) 13)))`,
    [["maximize", "(+ r s)"]],
    [2208 / 996],
  ],
  [
    "an integer program",
    `${R} (assert (and (>= i 0) (>= j 0) (<= (+ (* 7 i) (* 11 j)) 1000)))`,
    [
      ["maximize", "(+ (* 2 i) (* 3 j))"],
      ["minimize", "j"],
    ],
    [285, 1],
  ],
  [
    "the real value of a float",
    `${F} (assert (fp.lt (f 0) x (f 1)))`,
    [["maximize", "(* 2 (fp.to_real x))"]],
    [2 - 2 ** -23],
  ],
  [
    "an element of an array",
    `${R} (declare-const a (Array Int Int)) (assert (< (select a i) (select a j) 9))`,
    [["maximize", "(select a i)"]],
    [7],
  ],
])("%s", async (_, script, objectives, values) => {
  const { optima } = await optimize(script, objectives);
  expect(optima).toEqual(values.map((value) => ({ value, bound: value, optimal: true })));
});

test("a supremum that is not attained is the bound, and is not optimal", async () => {
  const [{ value, bound, optimal }] = (await optimize(`${R} (assert (< r (/ 1 3)))`, [["maximize", "r"]]))
    .optima;
  expect({ bound, optimal }).toEqual({ bound: 1 / 3, optimal: false });
  expect(value).toBeCloseTo(1 / 3, 9);
});

test("an integer with no end has no bound", async () => {
  const [{ value, bound, optimal }] = (await optimize(`${R} (assert (< i j))`, [["minimize", "j"]])).optima;
  expect({ bound, optimal }).toEqual({ bound: undefined, optimal: false });
  expect(value).toBeLessThan(-1e9);
});

test("with no model there is no optimum", async () => {
  expect(await optimize(`${F} (assert (fp.lt x x))`, [["maximize", "x"]])).toMatchObject({
    verdict: "unsat",
    optima: undefined,
  });
});

test("a signal leaves the best model so far, under a bound", async () => {
  const controller = new AbortController();
  const script = `${F} (assert (fp.leq (f 1) x y (f 9))) (define-fun w ((x Float32)) Float64 ((_ to_fp 11 53) RNE x))`;
  const error = "(fp.sub RNE (w (fp.sqrt RNE (fp.div RNE x y))) (fp.sqrt RNE (fp.div RNE (w x) (w y))))";
  const onProgress = ({ objective }) => objective?.value > 0 && controller.abort();
  const { optima } = await optimize(
    script,
    [
      ["maximize", error],
      ["minimize", "x"],
    ],
    { signal: controller.signal, onProgress, complete: true },
  );
  expect(optima.map(({ optimal }) => optimal)).toEqual([false, false]);
  expect(optima[0].value).toBeGreaterThan(0);
  expect(optima[0].bound).toBeGreaterThan(optima[0].value);
  expect(optima[1].bound).toBe(-Infinity);
});

test("in tiny formats the optimum is that of a brute force, whichever climbers there are", async () => {
  for (let seed = 0; seed < scaled(60); seed++) {
    const random = seededRandom(seed, 8);
    const { script } = randomTwins(random, 1 + (seed % 2), seed % 2 ? "2 4" : "4 6", "5 10");
    const direction = randomItem(random, ["maximize", "minimize"]);
    const without = randomItem(random, [
      [],
      [],
      ["enumeration"],
      ["round-off"],
      ["enumeration", "round-off"],
    ]);
    const guard = random() < 0.7 ? "(assert (not (fp.isInfinite error)))" : "";
    const {
      optima,
      terms: [term],
      assertions,
    } = await optimize(script + guard, [[direction, "error"]], { without, seed });
    const variables = variablesOf([term]);
    const values = variables
      .reduce(
        (tuples, { sort }) => tuples.flatMap((tuple) => everyValue(sort).map((bits) => [...tuple, bits])),
        [[]],
      )
      .map((tuple) =>
        evaluator({ ...emptyModel(), values: new Map(variables.map((variable, i) => [variable, tuple[i]])) }),
      )
      .filter((evaluate) => assertions.every((assertion) => evaluate(assertion) === 1n))
      .map((evaluate) => floatToNumber(term.sort, evaluate(term)));
    const numbers = values.filter((value) => !Number.isNaN(value));
    const best = numbers.length > 0 ? Math[direction.slice(0, 3)](...numbers) : Number.NaN;
    expect(optima, `seed ${seed}, ${direction} without ${without}: ${script}${guard}`).toEqual(
      values.length > 0 ? [{ value: best, bound: best, optimal: true }] : undefined,
    );
  }
});

test("over a million binary32 values, the worst error is that of a plain loop", async () => {
  const { fround } = Math;
  const kernels = [
    [
      "(fp.mul RNE (fp.div RNE x (fp.add RNE (fp.mul RNE x x) k)) x)",
      (x, k, r) => r(r(x / r(r(x * x) + k)) * x),
    ],
    [
      "(fp.div RNE (fp.sqrt RNE (fp.abs x)) (fp.add RNE x k))",
      (x, k, r) => r(r(Math.sqrt(Math.abs(x))) / r(x + k)),
    ],
    [
      "(fp.mul RNE (fp.sub RNE (fp.mul RNE x k) x) (fp.mul RNE x x))",
      (x, k, r) => r(r(r(x * k) - x) * r(x * x)),
    ],
  ];
  for (let seed = 0; seed < scaled(4); seed++) {
    const random = seededRandom(seed, 9);
    const [text, kernel] = kernels[seed % kernels.length];
    const [k, low] = [3 + Math.floor(64 * random()) / 64, 1 + Math.floor(32 * random()) / 64];
    const [high, sign] = [low + 0.125, seed % 2 ? -1 : 1];
    const direction = randomItem(random, ["maximize", "minimize"]);
    let best = 0;
    for (let size = low; size <= high; size += 2 ** -23) {
      const error = kernel(sign * size, k, fround) - kernel(sign * size, k, Number);
      best = direction === "maximize" ? Math.max(best, error) : Math.min(best, error);
    }
    const script = `${F} (define-fun w ((x Float32)) Float64 ((_ to_fp 11 53) RNE x))
      (assert (fp.leq (f ${low}) ${sign < 0 ? "(fp.neg x)" : "x"} (f ${high})))`;
    const error = `(fp.sub RNE (w (let ((k (f ${k}))) ${text})) (let ((k (w (f ${k}))) (x (w x))) ${text}))`;
    const { optima } = await optimize(script, [[direction, error]], { seed });
    expect(optima, `seed ${seed}`).toEqual([{ value: best, bound: best, optimal: true }]);
  }
});
