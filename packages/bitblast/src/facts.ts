// What is known of the costly parts of arithmetic without computing them. Fresh bits under these facts often
// settle a claim, where the exact circuit would keep a SAT solver busy for hours. The class, the sign, the
// exponent and the rounding of a result are always exact: only its digits are left open.
//
// Below, x and y are significands, from 1 to 2, and u is their last place.
import {
  type Bit,
  exponent,
  FALSE,
  type Float,
  float,
  type Gates,
  not,
  TRUE,
  type Word,
  word,
} from "@stagesat/circuits";
import type { FloatSort } from "@stagesat/terms";

export interface Application {
  readonly operands: readonly Word[];
  readonly result: Word;
}

export type Fact = (g: Gates, application: Application) => Bit;

export interface Operation {
  readonly exact: float.Digits;
  /** These hold from the start. */
  readonly cheap: Readonly<Record<string, Fact>>;
  /** Each is added when a candidate first violates it. */
  readonly lazy: Readonly<Record<string, Fact>>;
  /** How two applications compare. */
  readonly together: (g: Gates, first: Application, second: Application) => Bit;
}

const atMost = (g: Gates, x: Word, y: Word): Bit => not(word.less(g, y, x));
const isOne = (g: Gates, x: Word): Bit => word.isZero(g, x.slice(0, -1));
const topOf = (x: Word): Bit => x[x.length - 1];
const eitherWay =
  (fact: (g: Gates, x: Word, y: Word, result: Word) => Bit): Fact =>
  (g, { operands: [x, y], result }) =>
    g.and(fact(g, x, y, result), fact(g, y, x, result));

/** The result for the first `digits` of the operands is near the first digits of the result. */
const leadingDigits =
  (exact: float.Digits, digits: number, slack: (digits: number) => { below: number; above: number }): Fact =>
  (g, { operands, result }) => {
    if (2 * digits > operands[0].length) return TRUE;
    const rough = exact(g, ...operands.map((operand) => operand.slice(-digits))).slice(1);
    const error = exponent.minus(g, [...result.slice(-rough.length), FALSE], [...rough, FALSE]);
    const { below, above } = slack(digits);
    return g.and(exponent.atMost(g, -below, error), exponent.atMost(g, error, above));
  };

const precisions = (exact: float.Digits, slack: Parameters<typeof leadingDigits>[2]): Record<string, Fact> =>
  Object.fromEntries(
    [3, 8, 16].map((digits) => [`${digits} leading digits`, leadingDigits(exact, digits, slack)]),
  );

export const PRODUCT: Operation = {
  exact: float.productDigits,
  cheap: {
    "y = 1 gives x, and y > 1 at least x + u": eitherWay((g, x, y, product) =>
      g.ite(
        isOne(g, y),
        word.equal(g, product, word.padBelow([...x, FALSE], product.length)),
        word.less(g, [...x, FALSE], product.slice(x.length - 1)),
      ),
    ),
    "a product from 2 on is below 2x − u": eitherWay((g, x, _, product) => {
      const high = product.slice(x.length - 1);
      const next = word.add(g, [...high, FALSE], word.constant(high.length + 1, 1));
      return g.implies(topOf(product), word.less(g, next, [FALSE, ...x, FALSE]));
    }),
  },
  lazy: precisions(float.productDigits, (digits) => ({ below: 0, above: 2 ** digits })),
  together(g, first, second) {
    const [[a, b], [c, d]] = [first.operands, second.operands];
    const rises = g.or(g.and(atMost(g, a, c), atMost(g, b, d)), g.and(atMost(g, a, d), atMost(g, b, c)));
    return g.implies(rises, atMost(g, first.result, second.result));
  },
};

export const QUOTIENT: Operation = {
  exact: float.quotientDigits,
  cheap: {
    "x = y gives 1, x > y more than 1 + u/2, and x < y less than 1 − u/2": (
      g,
      { operands: [x, y], result },
    ) => {
      const near = (halves: number): Word =>
        word.constant(result.length, (1n << BigInt(result.length - 1)) + BigInt(4 * halves));
      const otherwise = g.ite(
        word.less(g, y, x),
        word.less(g, near(1), result),
        word.equal(g, result, near(0)),
      );
      return g.ite(word.less(g, x, y), word.less(g, result, near(-1)), otherwise);
    },
    "y = 1 gives x, and y > 1 less than x − u/2": (g, { operands: [x, y], result }) => {
      const same = word.padBelow(x, result.length);
      const lower = word.subtract(g, same, word.constant(result.length, 4));
      return g.ite(isOne(g, y), word.equal(g, result, same), word.less(g, result, lower));
    },
    "a quotient is above x/2 + u/4": (g, { operands: [x], result }) =>
      word.less(g, [FALSE, TRUE, ...x, FALSE], result),
  },
  lazy: precisions(float.quotientDigits, () => ({ below: 8, above: 4 })),
  together(g, first, second) {
    const [[a, b], [c, d]] = [first.operands, second.operands];
    return g.implies(g.and(atMost(g, a, c), atMost(g, d, b)), atMost(g, first.result, second.result));
  },
};

export const ROOT: Operation = {
  exact: float.rootDigits,
  cheap: {
    "a root is at least 1": (_, { result }) => topOf(result),
    "the root of 1 is 1, and any other is below (1 + x)/2 and above x/2": (g, { operands: [x], result }) => {
      const isUnit = g.and(not(topOf(x)), word.isZero(g, x.slice(0, -2)));
      const mean = word.add(g, [FALSE, ...x, FALSE], word.constant(x.length + 2, 1n << BigInt(x.length - 1)));
      const isBetween = g.and(word.less(g, [...result, FALSE], mean), word.less(g, [FALSE, ...x], result));
      return g.ite(isUnit, isOne(g, result), isBetween);
    },
  },
  lazy: precisions(float.rootDigits, () => ({ below: 0, above: 1 })),
  together: (g, first, second) =>
    g.implies(atMost(g, first.operands[0], second.operands[0]), atMost(g, first.result, second.result)),
};

const remainders = new WeakMap<FloatSort, Operation>();

/** Its operands and its result are whole floats. */
export function remainderIn(format: FloatSort): Operation {
  const onFloats =
    (fact: (g: Gates, x: Float, y: Float, rest: Float) => Bit): Fact =>
    (g, { operands: [x, y], result }) =>
      fact(g, float.ofBits(format, x), float.ofBits(format, y), float.ofBits(format, result));
  /** |2a| ≤ |b|, for a finite a. */
  const isAtMostHalf = (g: Gates, a: Float, b: Float): Bit => {
    const doubled = { ...a, exponent: exponent.plus(g, a.exponent, 1) };
    const wider = { ...b, exponent: word.resizeSigned(b.exponent, doubled.exponent.length) };
    return g.any(a.zero, b.infinite, not(float.isSmaller(g, wider, doubled)));
  };
  const operation: Operation = remainders.get(format) ?? {
    exact: (g, x, y) =>
      float.bitsOf(float.remainder(g, format, float.ofBits(format, x), float.ofBits(format, y))),
    cheap: {
      "a remainder is a float, and no infinity": onFloats((g, _, __, rest) =>
        g.and(float.isValid(g, format, rest), not(rest.infinite)),
      ),
      "NaN comes of NaN, an infinite x, or a zero y": onFloats((g, x, y, rest) =>
        g.iff(rest.nan, g.any(x.nan, y.nan, x.infinite, y.zero)),
      ),
      "a zero has the sign of x": onFloats((g, x, _, rest) => g.implies(rest.zero, g.iff(rest.sign, x.sign))),
      "it is at most half of y, and is x if x is": onFloats((g, x, y, rest) =>
        g.or(rest.nan, g.ite(isAtMostHalf(g, x, y), float.identical(g, rest, x), isAtMostHalf(g, rest, y))),
      ),
    },
    lazy: {},
    together: (g, first, second) =>
      g.implies(
        word.equal(g, first.operands.flat(), second.operands.flat()),
        word.equal(g, first.result, second.result),
      ),
  };
  remainders.set(format, operation);
  return operation;
}
