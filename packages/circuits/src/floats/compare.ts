// Signs, classes and comparisons.
import type { Format } from "@stagesat/softfloat";
import { type Bit, FALSE, type Gates, not } from "../gates.js";
import { biased, equal, less, type Word } from "../words/word.js";
import { below } from "./exponent.js";
import { bitsOf, type Float, isRegular, layoutOf } from "./unpacked.js";

export const negate = (g: Gates, x: Float): Float => ({ ...x, sign: g.and(not(x.sign), not(x.nan)) });
export const abs = (x: Float): Float => ({ ...x, sign: FALSE });

export const isSubnormal = (g: Gates, format: Format, x: Float): Bit =>
  g.and(not(x.zero), below(g, x.exponent, layoutOf(format).leastNormal));

export const isNormal = (g: Gates, format: Format, x: Float): Bit =>
  g.and(isRegular(g, x), not(below(g, x.exponent, layoutOf(format).leastNormal)));

const magnitudeOf = (x: Float): Word => [...x.fraction, ...biased(x.exponent)];

/** |x| < |y|, if neither is NaN. */
export const isSmaller = (g: Gates, x: Float, y: Float): Bit => less(g, magnitudeOf(x), magnitudeOf(y));

/** SMT-LIB's `=`. */
export const identical = (g: Gates, x: Float, y: Float): Bit => equal(g, bitsOf(x), bitsOf(y));

const areOrdered = (g: Gates, x: Float, y: Float): Bit => g.and(not(x.nan), not(y.nan));

export const equalTo = (g: Gates, x: Float, y: Float): Bit =>
  g.and(areOrdered(g, x, y), g.or(g.and(x.zero, y.zero), identical(g, x, y)));

/** x < y, if neither is NaN. */
const precedes = (g: Gates, x: Float, y: Float): Bit =>
  g.ite(
    x.sign,
    g.ite(y.sign, isSmaller(g, y, x), not(g.and(x.zero, y.zero))),
    g.and(not(y.sign), isSmaller(g, x, y)),
  );

export const lessThan = (g: Gates, x: Float, y: Float): Bit => g.and(areOrdered(g, x, y), precedes(g, x, y));
export const atMost = (g: Gates, x: Float, y: Float): Bit =>
  g.and(areOrdered(g, x, y), not(precedes(g, y, x)));
