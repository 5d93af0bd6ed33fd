// A float between operations, after Brain, Schanda and Sun, "Building Better Bit-Blasting for Floating-Point
// Problems" (TACAS 2019). Its exponent is wide enough for a subnormal to be normalized like any other number,
// so only unpacking and rounding know of subnormals.
import type { Format } from "@stagesat/softfloat";
import { type Bit, FALSE, type Gates, not, TRUE } from "../gates.js";
import {
  choose,
  constant,
  inputs,
  keepIf,
  resizeSigned,
  thermometer,
  topOf,
  type Word,
} from "../words/word.js";
import { atMost, minus, signedWidth } from "./exponent.js";

/**
 * Each value has just one form. A zero has the least exponent that the word can hold, and an infinity and
 * NaN the greatest. Their fractions are zero, and NaN is positive. So magnitudes compare as integers do.
 */
export interface Float {
  readonly nan: Bit;
  readonly infinite: Bit;
  readonly zero: Bit;
  readonly sign: Bit;
  /** Signed, with no bias. */
  readonly exponent: Word;
  /** The bits after the leading one. */
  readonly fraction: Word;
}

export interface Layout {
  readonly precision: number;
  /** The exponents of the largest float, the least normal one, and the least subnormal one. */
  readonly greatest: number;
  readonly leastNormal: number;
  readonly least: number;
  readonly exponentWidth: number;
}

export function layoutOf({ exponentBits, significandBits: precision }: Format): Layout {
  const greatest = 2 ** (exponentBits - 1) - 1;
  const least = 2 - greatest - precision;
  const exponentWidth = Math.max(signedWidth(greatest + 1), signedWidth(least - 1));
  return { precision, greatest, leastNormal: 1 - greatest, least, exponentWidth };
}

/** With its leading bit, which a zero lacks. */
export const significandOf = ({ fraction, zero }: Float): Word => [...fraction, not(zero)];

/** Finite, and not zero. */
export const isRegular = (g: Gates, { nan, infinite, zero }: Pick<Float, "nan" | "infinite" | "zero">): Bit =>
  not(g.any(nan, infinite, zero));

/** Brings parts to the one form. NaN wins over infinity, infinity over zero, and each over the digits. */
export function assemble(g: Gates, format: Format, parts: Float): Float {
  const { nan } = parts;
  const isTop = g.or(nan, parts.infinite);
  const zero = g.and(parts.zero, not(isTop));
  const isSpecial = g.or(isTop, zero);
  const { exponentWidth } = layoutOf(format);
  const special = Array.from({ length: exponentWidth }, (_, i) => (i < exponentWidth - 1 ? isTop : zero));
  return {
    nan,
    infinite: g.and(parts.infinite, not(nan)),
    zero,
    sign: g.and(parts.sign, not(nan)),
    exponent: choose(g, isSpecial, special, resizeSigned(parts.exponent, exponentWidth)),
    fraction: keepIf(g, not(isSpecial), parts.fraction),
  };
}

export const bitsOf = (x: Float): Word => [x.nan, x.infinite, x.zero, x.sign, ...x.exponent, ...x.fraction];

export function floatOfBits({ significandBits }: Format, bits: Word): Float {
  const [nan, infinite, zero, sign] = bits;
  const cut = bits.length - (significandBits - 1);
  return { nan, infinite, zero, sign, exponent: bits.slice(4, cut), fraction: bits.slice(cut) };
}

export const chooseFloat = (g: Gates, format: Format, condition: Bit, x: Float, y: Float): Float =>
  floatOfBits(format, choose(g, condition, bitsOf(x), bitsOf(y)));

/** Only those values of its bits for which `isValid` holds are floats. */
export function freshFloat(g: Gates, format: Format): Float {
  const { exponentWidth, precision } = layoutOf(format);
  return floatOfBits(format, inputs(g, 3 + exponentWidth + precision));
}

/** For each of the lowest `length` bits of a significand, whether it lies below bit `count`, which may be negative. */
export const maskBelow = (g: Gates, count: Word, length: number): Word =>
  keepIf(g, not(topOf(count)), thermometer(g, count.slice(0, -1), length));

export function isValid(g: Gates, format: Format, x: Float): Bit {
  const { least, leastNormal, greatest, exponentWidth, precision } = layoutOf(format);
  const isTop = g.or(x.nan, x.infinite);
  const [lowest, highest] = [0, 1].map((step) => constant(exponentWidth, 2 ** (exponentWidth - 1) - step));
  const lacks = maskBelow(g, minus(g, leastNormal, x.exponent), precision - 1);
  const forced = (condition: Bit, word: Word, values: Word): Bit[] =>
    word.map((bit, i) => g.implies(condition, values[i] === TRUE ? bit : not(bit)));
  return g.every([
    not(g.and(x.nan, x.infinite)),
    not(g.and(isTop, x.zero)),
    not(g.and(x.nan, x.sign)),
    ...forced(x.zero, x.exponent, lowest),
    ...forced(isTop, x.exponent, highest),
    ...forced(
      isTop,
      x.fraction,
      x.fraction.map(() => FALSE),
    ),
    g.or(x.zero, atMost(g, least, x.exponent)),
    g.or(isTop, atMost(g, x.exponent, greatest)),
    // A subnormal has fewer digits, and a zero has none.
    ...x.fraction.map((bit, i) => not(g.and(bit, lacks[i]))),
  ]);
}
