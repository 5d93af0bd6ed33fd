// How the values of each sort are held in lanes. A bit-vector has zeros above its width. A float is held as
// the same number in binary32 or binary64, and any NaN of that type stands for the theory's one NaN.
import { embedsIn, FLOAT32, FLOAT64, type FloatSort, floatToNumber, type Sort } from "@stagesat/terms";
import {
  and,
  andNot,
  choose,
  DOUBLE,
  type FloatLanes,
  INT32,
  INT64,
  type IntegerLanes,
  or,
  type Pack,
  resize,
  SINGLE,
} from "../vectors.js";

export const canHold = (sort: Sort): boolean =>
  sort.kind === "float" ? embedsIn(sort, FLOAT64) : sort.width <= 64;

export const greatestExponentOf = ({ exponentBits }: FloatSort): number => 2 ** (exponentBits - 1) - 1;
export const smallestNormalOf = (format: FloatSort): number => 2 ** (1 - greatestExponentOf(format));
export const isNative = (format: FloatSort): boolean => format === FLOAT32 || format === FLOAT64;

/**
 * Whether + × ÷ and √ may be rounded to nearest in the lanes and again to the format. With 2p + 2 bits the
 * first rounding is innocuous (Figueroa, 1995). With a wider exponent, the lanes underflow and overflow only
 * where the format gives zero and infinity.
 */
export const hasRoomFor = (lanes: FloatLanes, format: FloatSort): boolean =>
  2 * format.significandBits + 2 <= lanes.precision && greatestExponentOf(format) < lanes.greatestExponent;

export const floatLanesOf = (format: FloatSort): FloatLanes =>
  format === FLOAT32 || hasRoomFor(SINGLE, format) ? SINGLE : DOUBLE;

/** The lanes for a sort's bit patterns. */
export const integerLanesOf = ({ width }: Pick<Sort, "width">): IntegerLanes => (width <= 32 ? INT32 : INT64);

export const signOf = (lanes: FloatLanes, x: Pack): Pack => and(x, lanes.constant(-0));
export const magnitudeOf = (lanes: FloatLanes, x: Pack): Pack => andNot(x, lanes.constant(-0));
export const isNan = (lanes: FloatLanes, x: Pack): Pack => lanes.unequal(x, x);

export function truncated(x: Pack, width: number): Pack {
  const lanes = integerLanesOf({ width });
  const resized = resize(x, lanes);
  return width === lanes.bits ? resized : and(resized, lanes.constant((1n << BigInt(width)) - 1n));
}

/** Fills the lanes above a bit-vector's width with its sign. */
export const signExtended = (lanes: IntegerLanes, x: Pack, width: number): Pack =>
  lanes.shiftRightSigned(lanes.shiftLeft(resize(x, lanes), lanes.bits - width), lanes.bits - width);

export function constantOf(sort: Sort, pattern: bigint): Pack {
  if (sort.kind === "float") return floatLanesOf(sort).constant(floatToNumber(sort, pattern));
  return integerLanesOf(sort).constant(sort.kind === "bool" ? -pattern : pattern);
}

/** How the fields of a small format lie against those of the type that holds it. */
function fieldsOf(format: FloatSort) {
  const lanes = floatLanesOf(format);
  const { integers } = lanes;
  const biases = BigInt(lanes.greatestExponent - greatestExponentOf(format));
  return {
    lanes,
    integers,
    spareBits: lanes.precision - format.significandBits,
    signDistance: integers.bits - format.width,
    rebias: integers.constant(biases << BigInt(lanes.precision - 1)),
    smallestNormal: lanes.constant(smallestNormalOf(format)),
    infinityPattern: ((1n << BigInt(format.exponentBits)) - 1n) << BigInt(format.significandBits - 1),
  };
}

/** A subnormal is found as a difference of normal numbers, since a product with a subnormal is slow on x86. */
function unpack(format: FloatSort, pattern: Pack): Pack {
  const { lanes, integers, spareBits, signDistance, rebias, smallestNormal, infinityPattern } =
    fieldsOf(format);
  const bits = resize(pattern, integers);
  const magnitude = and(bits, integers.constant((1n << BigInt(format.width - 1)) - 1n));
  const aligned = integers.shiftLeft(magnitude, spareBits);
  const normal = integers.add(aligned, rebias);
  const subnormal = lanes.subtract(or(aligned, smallestNormal), smallestNormal);
  const finite = choose(lanes.less(normal, smallestNormal), subnormal, normal);
  const isBelowInfinity = integers.lessSigned(magnitude, integers.constant(infinityPattern));
  const unsigned = choose(isBelowInfinity, finite, or(aligned, lanes.constant(Number.POSITIVE_INFINITY)));
  return or(unsigned, signOf(lanes, integers.shiftLeft(bits, signDistance)));
}

export function fromPattern(sort: Sort, pattern: Pack): Pack {
  if (sort.kind === "bool") return INT32.negate(pattern);
  return sort.kind !== "float" || isNative(sort) ? pattern : unpack(sort, pattern);
}

/** The pattern of a float. That of NaN is unspecified, and what this gives for it means nothing. */
export function toPattern(format: FloatSort, x: Pack): Pack {
  if (isNative(format)) return x;
  const { lanes, integers, spareBits, signDistance, rebias, smallestNormal, infinityPattern } =
    fieldsOf(format);
  const magnitude = magnitudeOf(lanes, x);
  const subnormal = integers.subtract(lanes.add(magnitude, smallestNormal), smallestNormal);
  const aligned = choose(
    lanes.less(magnitude, smallestNormal),
    subnormal,
    integers.subtract(magnitude, rebias),
  );
  const unsigned = choose(
    lanes.less(magnitude, lanes.constant(Number.POSITIVE_INFINITY)),
    integers.shiftRight(aligned, spareBits),
    integers.constant(infinityPattern),
  );
  return resize(or(unsigned, integers.shiftRight(signOf(lanes, x), signDistance)), integerLanesOf(format));
}
