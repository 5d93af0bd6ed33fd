// Multiplication, alone and fused with an addition.
import type { Format } from "@stagesat/softfloat";
import { FALSE, type Gates, not, TRUE } from "../gates.js";
import { choose, constant, keepIf, padBelow, resizeSigned, topOf } from "../words/word.js";
import { exactly, sumOf } from "./add.js";
import { type Digits, productDigits } from "./digits.js";
import { plus } from "./exponent.js";
import { type Mode, round, type Unrounded } from "./round.js";
import type { Float } from "./unpacked.js";

function productOf(g: Gates, x: Float, y: Float, digitsOf: Digits): Unrounded {
  const product = digitsOf(g, [...x.fraction, TRUE], [...y.fraction, TRUE]);
  const reachesTwo = topOf(product);
  return {
    nan: g.any(x.nan, y.nan, g.and(x.infinite, y.zero), g.and(x.zero, y.infinite)),
    infinite: g.or(x.infinite, y.infinite),
    zero: g.or(x.zero, y.zero),
    sign: g.xor(x.sign, y.sign),
    exponent: plus(g, x.exponent, y.exponent, reachesTwo),
    significand: choose(g, reachesTwo, product, [FALSE, ...product]).with(-1, TRUE),
  };
}

export const multiply = (
  g: Gates,
  format: Format,
  mode: Mode,
  x: Float,
  y: Float,
  digitsOf: Digits = productDigits,
): Float => round(g, format, mode, productOf(g, x, y, digitsOf));

export function fusedMultiplyAdd(
  g: Gates,
  format: Format,
  mode: Mode,
  x: Float,
  y: Float,
  z: Float,
  digitsOf: Digits = productDigits,
): Float {
  const product = productOf(g, x, y, digitsOf);
  const { length } = product.exponent;
  const asAddend = (term: Unrounded): Unrounded => ({
    ...term,
    exponent: choose(g, term.zero, constant(length, 2 ** (length - 1)), resizeSigned(term.exponent, length)),
    significand: keepIf(g, not(term.zero), padBelow(term.significand, product.significand.length)),
  });
  return round(g, format, mode, sumOf(g, mode, asAddend(product), asAddend(exactly(z))));
}
