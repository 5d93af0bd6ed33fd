// Conversions between formats, integers and rationals.
import { classify, type Format, hasSignBit, infinity, nan, type RoundingMode } from "./format.js";
import { bitLength, decode, round, roundQuotient, roundToQuantum } from "./round.js";

export function convert(from: Format, to: Format, mode: RoundingMode, x: bigint): bigint {
  const kind = classify(from, x);
  if (kind === "nan") return nan(to);
  if (kind === "infinite") return infinity(to, hasSignBit(from, x));
  return round(to, mode, decode(from, x));
}

/** Rounds numerator / denominator, for a positive denominator. Zero gives +0 in every mode. */
export function fromRational(
  format: Format,
  mode: RoundingMode,
  numerator: bigint,
  denominator = 1n,
): bigint {
  const negative = numerator < 0n;
  const significand = negative ? -numerator : numerator;
  return roundQuotient(format, mode, { negative, significand, exponent: 0 }, denominator);
}

/** The integer that x rounds to, or undefined when there is none or it does not fit the width. */
export function toInteger(
  format: Format,
  mode: RoundingMode,
  x: bigint,
  width: number,
  signed: boolean,
): bigint | undefined {
  const kind = classify(format, x);
  if (kind === "nan" || kind === "infinite") return undefined;
  const value = decode(format, x);
  if (kind !== "zero" && value.exponent + bitLength(value.significand) > width) return undefined;
  const magnitude = roundToQuantum(mode, value, 0);
  const integer = value.negative ? -magnitude : magnitude;
  return (signed ? BigInt.asIntN(width, integer) : BigInt.asUintN(width, integer)) === integer
    ? integer
    : undefined;
}
