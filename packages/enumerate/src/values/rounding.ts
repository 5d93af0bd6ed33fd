// Rounding in all lanes at once: to a format that the hardware lacks, and to an integer.
import { type FloatSort, softfloat } from "@stagesat/terms";
import {
  and,
  choose,
  convert,
  DOUBLE,
  type FloatLanes,
  greatestWords,
  INT32,
  leastWords,
  or,
  type Pack,
  SINGLE,
} from "../vectors.js";
import {
  floatLanesOf,
  greatestExponentOf,
  hasRoomFor,
  isNative,
  magnitudeOf,
  signOf,
  smallestNormalOf,
} from "./representation.js";

/** A rounding mode in each lane, with its name if it is the same all over the box. */
export interface Mode {
  readonly pack: Pack;
  readonly name?: softfloat.RoundingMode;
}

/** Whether `toNearest` serves the format. */
export const roundsInLanes = (format: FloatSort): boolean => isNative(format) || hasRoomFor(DOUBLE, format);

/** Sends what has the format's precision but is beyond its range to infinity, by scaling up and back. */
export function overflowing(lanes: FloatLanes, format: FloatSort, x: Pack): Pack {
  const headroom = lanes.greatestExponent - greatestExponentOf(format);
  return lanes.multiply(lanes.multiply(x, lanes.constant(2 ** headroom)), lanes.constant(2 ** -headroom));
}

/** The power of two at or below |x|, kept between the format's smallest normal and the first power beyond its range. */
export const binadeOf = (lanes: FloatLanes, format: FloatSort, x: Pack): Pack =>
  leastWords(
    greatestWords(and(x, lanes.constant(Number.POSITIVE_INFINITY)), lanes.constant(smallestNormalOf(format))),
    lanes.constant(2 ** (greatestExponentOf(format) + 1)),
  );

/**
 * Rounds floats in either kind of lanes to a format, once and to nearest even. Adding a number whose last
 * place is the format's last place at x makes the hardware round there, and taking it away again is exact.
 */
export function toNearest(format: FloatSort, value: Pack): Pack {
  const target = floatLanesOf(format);
  if (isNative(format)) return convert(value, target);
  const lanes = value.length === 1 && target === SINGLE ? SINGLE : DOUBLE;
  const x = convert(value, lanes);
  // This multiplies by 1.5 · 2^spareBits. The half keeps the sum in one binade for x of either sign.
  const spareBits = lanes.precision - format.significandBits;
  const scale = lanes.integers.constant(BigInt(2 * spareBits + 1) << BigInt(lanes.precision - 2));
  const pivot = lanes.integers.add(binadeOf(lanes, format, x), scale);
  const rounded = lanes.subtract(lanes.add(x, pivot), pivot);
  return convert(or(overflowing(lanes, format, rounded), signOf(lanes, x)), target);
}

export const INTEGRAL: Record<softfloat.RoundingMode, (lanes: FloatLanes, x: Pack) => Pack> = {
  RNE: (lanes, x) => lanes.nearest(x),
  RNA: (lanes, x) => {
    const whole = lanes.trunc(x);
    const goesOut = lanes.atMost(lanes.constant(0.5), magnitudeOf(lanes, lanes.subtract(x, whole)));
    return choose(goesOut, lanes.add(whole, or(lanes.constant(1), signOf(lanes, x))), whole);
  },
  RTP: (lanes, x) => lanes.ceil(x),
  RTN: (lanes, x) => lanes.floor(x),
  RTZ: (lanes, x) => lanes.trunc(x),
};

/** The result in each lane's own mode. */
export function byMode(mode: Mode, resultIn: (name: softfloat.RoundingMode) => Pack): Pack {
  if (mode.name) return resultIn(mode.name);
  const results = softfloat.ROUNDING_MODES.map(resultIn);
  return results.reduce((otherwise, result, index) =>
    result === results[0]
      ? otherwise
      : choose(INT32.equal(mode.pack, INT32.constant(BigInt(index))), result, otherwise),
  );
}

/** The integer that x rounds to, which may be beyond the range of x's format. */
export const toIntegral = (lanes: FloatLanes, mode: Mode, x: Pack): Pack =>
  byMode(mode, (name) => INTEGRAL[name](lanes, x));
