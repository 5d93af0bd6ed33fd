// Division: as many digits of the quotient as rounding needs, and whether anything remains.
import type { Format } from "@stagesat/softfloat";
import { FALSE, type Gates, not, TRUE } from "../gates.js";
import { choose, topOf } from "../words/word.js";
import { type Digits, quotientDigits } from "./digits.js";
import { minus } from "./exponent.js";
import { type Mode, round } from "./round.js";
import type { Float } from "./unpacked.js";

export function divide(
  g: Gates,
  format: Format,
  mode: Mode,
  x: Float,
  y: Float,
  digitsOf: Digits = quotientDigits,
): Float {
  const [sticky, ...quotient] = digitsOf(g, [...x.fraction, TRUE], [...y.fraction, TRUE]);
  const reachesOne = topOf(quotient);
  const digits = choose(g, reachesOne, quotient, [FALSE, ...quotient]);
  return round(g, format, mode, {
    nan: g.any(x.nan, y.nan, g.and(x.infinite, y.infinite), g.and(x.zero, y.zero)),
    infinite: g.or(x.infinite, y.zero),
    zero: g.or(x.zero, y.infinite),
    sign: g.xor(x.sign, y.sign),
    exponent: minus(g, x.exponent, y.exponent, not(reachesOne)),
    significand: [sticky, ...digits],
  });
}
