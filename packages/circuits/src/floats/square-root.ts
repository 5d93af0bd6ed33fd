// The square root: half the exponent, and the integer root of the significand.
import type { Format } from "@stagesat/softfloat";
import { FALSE, type Gates, not, TRUE } from "../gates.js";
import { choose } from "../words/word.js";
import { type Digits, rootDigits } from "./digits.js";
import { type Mode, round } from "./round.js";
import { type Float, layoutOf } from "./unpacked.js";

export function squareRoot(
  g: Gates,
  format: Format,
  mode: Mode,
  x: Float,
  digitsOf: Digits = rootDigits,
): Float {
  const { least, leastNormal } = layoutOf(format);
  const [isOdd, ...exponent] = x.exponent;
  const radicand = choose(g, isOdd, [FALSE, ...x.fraction, TRUE], [...x.fraction, TRUE, FALSE]);
  const nan = g.or(x.nan, g.and(x.sign, not(x.zero)));
  // Only in a format with few exponents can a root be subnormal.
  const known = { neverOverflows: true, exactIfTiny: Math.floor(least / 2) >= leastNormal };
  return round(g, format, mode, { ...x, nan, exponent, significand: digitsOf(g, radicand) }, known);
}
