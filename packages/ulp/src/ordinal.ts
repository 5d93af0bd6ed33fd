// The floats of a format, in order, are numbered by consecutive integers: the pattern of the
// magnitude, with the value's sign. Both zeros are 0, and each infinity follows the last finite value.
import { fromBits, narrowMagnitude, scratch } from "./bits.js";
import type { Format } from "./format.js";

export function narrowOrdinal(x: number, format: Format): number {
  const magnitude = narrowMagnitude(x, format);
  return x < 0 ? 0 - magnitude : magnitude;
}

/** The position of x on the lattice. NaN has none, and throws a RangeError. */
export function toOrdinal(x: number, format: Format = "binary64"): bigint {
  if (Number.isNaN(x)) throw new RangeError("NaN has no position among the floats");
  if (format !== "binary64") return BigInt(narrowOrdinal(x, format));
  scratch.setFloat64(0, Math.abs(x));
  const magnitude = scratch.getBigInt64(0);
  return x < 0 ? -magnitude : magnitude;
}

/** The float at a position; +0 at 0. A position beyond the infinities throws a RangeError. */
export function fromOrdinal(ordinal: bigint, format: Format = "binary64"): number {
  const magnitude = ordinal < 0n ? -ordinal : ordinal;
  if (magnitude > toOrdinal(Number.POSITIVE_INFINITY, format)) {
    throw new RangeError(`${format} has no float at position ${ordinal}`);
  }
  return ordinal < 0n ? -fromBits(magnitude, format) : fromBits(magnitude, format);
}

/** The exact number of steps from a to b. It is 0 between the zeros; NaN throws a RangeError. */
export function ulpDistance(a: number, b: number, format: Format = "binary64"): bigint {
  const difference = toOrdinal(a, format) - toOrdinal(b, format);
  return difference < 0n ? -difference : difference;
}

/** `ulpDistance` as a number: exact up to 2^53, correctly rounded above, and NaN if either is NaN. */
export function ulpsBetween(a: number, b: number, format: Format = "binary64"): number {
  if (Number.isNaN(a) || Number.isNaN(b)) return Number.NaN;
  if (format !== "binary64") return Math.abs(narrowOrdinal(a, format) - narrowOrdinal(b, format));
  // Each half of the difference is exact, so only the last addition rounds.
  scratch.setFloat64(0, a);
  const high = scratch.getInt32(0);
  const low = scratch.getUint32(4);
  scratch.setFloat64(0, b);
  const otherHigh = scratch.getInt32(0);
  const otherLow = scratch.getUint32(4);
  if ((high ^ otherHigh) >= 0) return Math.abs((high - otherHigh) * 2 ** 32 + (low - otherLow));
  return ((high & 0x7fffffff) + (otherHigh & 0x7fffffff)) * 2 ** 32 + (low + otherLow);
}
