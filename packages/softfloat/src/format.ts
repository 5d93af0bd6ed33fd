// Formats, and the classes of their bit patterns. A float is its pattern, as a bigint.

/** A binary format. As in SMT-LIB, the significand's bits include the hidden one. */
export interface Format {
  readonly exponentBits: number;
  readonly significandBits: number;
}

export const BINARY32: Format = { exponentBits: 8, significandBits: 24 };
export const BINARY64: Format = { exponentBits: 11, significandBits: 53 };

export const ROUNDING_MODES = ["RNE", "RNA", "RTP", "RTN", "RTZ"] as const;
export type RoundingMode = (typeof ROUNDING_MODES)[number];

export type FloatClass = "nan" | "infinite" | "zero" | "subnormal" | "normal";

interface Masks {
  readonly sign: bigint;
  readonly infinity: bigint;
  readonly hidden: bigint;
  readonly fractionBits: bigint;
  /** The exponent of the smallest subnormal. */
  readonly leastExponent: number;
}

const masksByFormat = new WeakMap<Format, Masks>();

export function masksOf(format: Format): Masks {
  let masks = masksByFormat.get(format);
  if (!masks) {
    const fractionBits = BigInt(format.significandBits - 1);
    const hidden = 1n << fractionBits;
    const sign = hidden << BigInt(format.exponentBits);
    const leastExponent = 3 - 2 ** (format.exponentBits - 1) - format.significandBits;
    masks = { sign, infinity: sign - hidden, hidden, fractionBits, leastExponent };
    masksByFormat.set(format, masks);
  }
  return masks;
}

export const zero = (format: Format, negative = false): bigint => (negative ? masksOf(format).sign : 0n);

export const infinity = (format: Format, negative = false): bigint =>
  zero(format, negative) | masksOf(format).infinity;

/** The one NaN that every operation returns: positive and quiet. */
export const nan = (format: Format): bigint => masksOf(format).infinity | (masksOf(format).hidden >> 1n);

export const hasSignBit = (format: Format, x: bigint): boolean => x >= masksOf(format).sign;

export const magnitudeOf = (format: Format, x: bigint): bigint =>
  hasSignBit(format, x) ? x - masksOf(format).sign : x;

export function classify(format: Format, x: bigint): FloatClass {
  const masks = masksOf(format);
  const magnitude = magnitudeOf(format, x);
  if (magnitude >= masks.infinity) return magnitude === masks.infinity ? "infinite" : "nan";
  if (magnitude >= masks.hidden) return "normal";
  return magnitude === 0n ? "zero" : "subnormal";
}

export const isNan = (format: Format, x: bigint): boolean =>
  magnitudeOf(format, x) > masksOf(format).infinity;

/** Replaces any NaN by `nan(format)`. */
export const canonical = (format: Format, x: bigint): bigint => (isNan(format, x) ? nan(format) : x);

export const negate = (format: Format, x: bigint): bigint => canonical(format, x ^ masksOf(format).sign);

export const abs = (format: Format, x: bigint): bigint => canonical(format, magnitudeOf(format, x));

/** Numbers the values other than NaN in order, with both zeros at 0. */
export const ordinal = (format: Format, x: bigint): bigint =>
  hasSignBit(format, x) ? masksOf(format).sign - x : x;

/** Negative, zero or positive as x is below, equal to or above y, and NaN when they are unordered. */
export function compare(format: Format, x: bigint, y: bigint): number {
  if (isNan(format, x) || isNan(format, y)) return Number.NaN;
  return Math.sign(Number(ordinal(format, x) - ordinal(format, y)));
}
