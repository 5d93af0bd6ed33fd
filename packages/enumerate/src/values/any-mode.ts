// Every rounding mode, and fused multiply-add, in all lanes at once. This serves the formats up to binary32, where
// wider lanes give a result that is exact, or close enough to round as the exact one would.
import type { FloatSort, softfloat } from "@stagesat/terms";
import { and, choose, convert, DOUBLE, type FloatLanes, or, type Pack, SINGLE, xor } from "../vectors.js";
import { floatLanesOf, greatestExponentOf, hasRoomFor, magnitudeOf, signOf } from "./representation.js";
import { binadeOf, byMode, INTEGRAL, type Mode, overflowing } from "./rounding.js";

/**
 * The narrowest lanes, if any, in which a product of the format's values is exact, and a quotient neither
 * underflows nor overflows. A quotient or a root then lands on a value of the format, or on a tie, only if it is exact.
 */
export const workingLanesOf = (format: FloatSort): FloatLanes | undefined =>
  [SINGLE, DOUBLE].find(
    (lanes) => hasRoomFor(lanes, format) && 4 * greatestExponentOf(format) < lanes.greatestExponent,
  );

/** Rounds floats in either kind of lanes to a format that has working lanes, by counting in its last place. */
export function inMode(format: FloatSort, mode: Mode, value: Pack): Pack {
  const lanes = value.length === 1 ? (workingLanesOf(format) as FloatLanes) : DOUBLE;
  const { integers } = lanes;
  const x = convert(value, lanes);
  const places = format.significandBits - 1;
  const exponentField = (exponent: number): Pack =>
    integers.constant(BigInt(exponent) << BigInt(lanes.precision - 1));
  const binade = binadeOf(lanes, format, x);
  const lastPlace = integers.subtract(binade, exponentField(places));
  const units = lanes.multiply(
    x,
    integers.subtract(exponentField(2 * lanes.greatestExponent + places), binade),
  );

  const [largest, infinity] = [
    (2 - 2 ** -places) * 2 ** greatestExponentOf(format),
    Number.POSITIVE_INFINITY,
  ];
  const isBeyond = (side: Pack): Pack =>
    and(lanes.less(lanes.constant(largest), side), lanes.less(side, lanes.constant(infinity)));
  /** The finite values that a mode stops at the largest one, instead of sending them to infinity. */
  const stopped: Partial<Record<softfloat.RoundingMode, Pack>> = {
    RTP: isBeyond(xor(x, lanes.constant(-0))),
    RTN: isBeyond(x),
    RTZ: isBeyond(magnitudeOf(lanes, x)),
  };
  const result = byMode(mode, (name) => {
    const rounded = overflowing(lanes, format, lanes.multiply(INTEGRAL[name](lanes, units), lastPlace));
    return stopped[name]
      ? choose(stopped[name], or(lanes.constant(largest), signOf(lanes, x)), rounded)
      : rounded;
  });
  return convert(result, floatLanesOf(format));
}

/** a + b rounded to odd: Knuth's two-sum finds the error, and an inexact sum is cut short and gets its last bit set. */
export function sumToOdd(lanes: FloatLanes, mode: Mode, a: Pack, b: Pack): Pack {
  const { integers } = lanes;
  const zero = lanes.constant(0);
  const sum = lanes.add(a, b);
  const partOfB = lanes.subtract(sum, a);
  const error = lanes.add(lanes.subtract(a, lanes.subtract(sum, partOfB)), lanes.subtract(b, partOfB));
  const wentOutward = integers.shiftRight(xor(sum, error), integers.bits - 1);
  const odd = or(integers.subtract(sum, wentOutward), integers.constant(1n));
  // The error of a sum that is not finite is NaN, which fails this test.
  const result = choose(lanes.less(zero, magnitudeOf(lanes, error)), odd, sum);
  // Rounding down, a sum that cancels is −0.
  return byMode(mode, (name) =>
    name === "RTN" ? choose(lanes.equal(sum, zero), signOf(lanes, or(a, b)), result) : result,
  );
}
