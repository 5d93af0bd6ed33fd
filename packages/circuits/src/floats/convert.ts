// Between formats, and between floats and integers.
import type { Format } from "@stagesat/softfloat";
import { type Bit, FALSE, type Gates, not } from "../gates.js";
import { addWithCarry, negateIf } from "../words/arithmetic.js";
import { normalize, shiftRightSticky } from "../words/shift.js";
import { isZero, padBelow, topOf, type Word, zeros } from "../words/word.js";
import { exactly } from "./add.js";
import { fromUnsigned, minus } from "./exponent.js";
import { type Mode, round, roundsUp } from "./round.js";
import { type Float, layoutOf, significandOf } from "./unpacked.js";

export function convert(g: Gates, source: Format, target: Format, mode: Mode, x: Float): Float {
  const [from, to] = [layoutOf(source), layoutOf(target)];
  const keepsDigits = from.precision <= to.precision;
  return round(g, target, mode, exactly(x), {
    exactIfTiny: from.least >= to.least,
    neverOverflows: from.greatest + Number(!keepsDigits) <= to.greatest,
  });
}

export function roundToIntegral(g: Gates, format: Format, mode: Mode, x: Float): Float {
  const { precision, greatest } = layoutOf(format);
  // Where the largest float is no whole number, the next whole number is out of range.
  return round(g, format, mode, exactly(x), { toInteger: true, neverOverflows: precision - 1 <= greatest });
}

export function fromInteger(g: Gates, format: Format, mode: Mode, x: Word, isSigned: boolean): Float {
  const sign = isSigned ? topOf(x) : FALSE;
  const { word, count, zero } = normalize(g, negateIf(g, sign, x));
  const exponent = minus(g, x.length - 1, fromUnsigned(count));
  const known = { exactIfTiny: true, neverOverflows: x.length <= layoutOf(format).greatest };
  return round(
    g,
    format,
    mode,
    { nan: FALSE, infinite: FALSE, zero, sign, exponent, significand: word },
    known,
  );
}

export interface Integer {
  /** If it does not, the word means nothing. */
  readonly fits: Bit;
  readonly word: Word;
}

export function toInteger(g: Gates, mode: Mode, x: Float, width: number, isSigned: boolean): Integer {
  const distance = minus(g, width - 1, x.exponent);
  const digits = shiftRightSticky(g, padBelow(significandOf(x), width + 2), distance.slice(0, -1));
  const whole = digits.slice(-width);
  const [guard, sticky] = [digits[digits.length - width - 1], g.some(digits.slice(0, -width - 1))];
  const sum = addWithCarry(g, whole, zeros(width), roundsUp(g, mode, x.sign, whole[0], guard, sticky));
  const magnitude = sum.slice(0, width);
  const isInRange = isSigned
    ? g.or(not(topOf(magnitude)), g.and(x.sign, isZero(g, magnitude.slice(0, -1))))
    : g.or(not(x.sign), isZero(g, magnitude));
  return {
    fits: g.and(isInRange, not(g.any(x.nan, x.infinite, topOf(distance), topOf(sum)))),
    word: negateIf(g, isSigned ? x.sign : FALSE, magnitude),
  };
}
