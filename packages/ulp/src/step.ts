// Moves along the lattice in constant time, by integer addition on the ordinal (the paper's nULP).
import { binade, fromNarrowMagnitude, hasSignBit, narrowMagnitude, roundTo, scratch } from "./bits.js";
import { type Format, layoutOf } from "./format.js";
import { fromOrdinal, toOrdinal } from "./ordinal.js";

const LAST_FINITE_HIGH_WORD = 0x7fefffff;

/** Steps the magnitude of a binary64 value; a negative result means that it passed zero. */
function stepWideMagnitude(steps: number, magnitude: number): number {
  scratch.setFloat64(0, magnitude);
  const highSteps = Math.floor(steps / 2 ** 32);
  const low = scratch.getUint32(4) + (steps - highSteps * 2 ** 32);
  let high = scratch.getUint32(0) + highSteps + (low >= 2 ** 32 ? 1 : 0);
  const passedZero = high < 0;
  if (passedZero) high = -high - (low >>> 0 === 0 ? 0 : 1);
  scratch.setUint32(0, high);
  scratch.setUint32(4, passedZero ? -low : low);
  const stepped = high > LAST_FINITE_HIGH_WORD ? Number.MAX_VALUE : scratch.getFloat64(0);
  return passedZero ? -stepped : stepped;
}

function stepNarrowMagnitude(steps: number, magnitude: number, format: Format): number {
  const target = narrowMagnitude(magnitude, format) + steps;
  const last = format === "binary32" ? 0x7f7fffff : 0x7bff;
  const stepped = fromNarrowMagnitude(Math.min(Math.abs(target), last), format);
  return target < 0 ? -stepped : stepped;
}

/**
 * The float n steps above x (below, for negative n), clamped to the finite values.
 * A step that lands on zero keeps the sign of x, and NaN stays NaN.
 */
export function nUlp(n: number | bigint, x: number, format: Format = "binary64"): number {
  if (typeof n === "number" && !Number.isInteger(n)) throw new RangeError(`cannot take ${n} steps`);
  if (Number.isNaN(x)) return x;
  const sign = hasSignBit(x) ? -1 : 1;
  if (typeof n === "bigint") {
    const last = toOrdinal(layoutOf(format).largestFinite, format);
    const target = toOrdinal(x, format) + n;
    if (target === 0n) return sign * 0;
    const fits = -last <= target && target <= last;
    return fits ? fromOrdinal(target, format) : fromOrdinal(target < 0n ? -last : last, format);
  }
  if (format === "binary64") return sign * stepWideMagnitude(sign * n, sign * x);
  return sign * stepNarrowMagnitude(sign * n, sign * x, format);
}

/** A little over half a step, rounded to nearest, is one step. It needs no bit cast, but must not underflow. */
const OVER_HALF_A_STEP = 1.1102230246251568e-16;
const isModerate = (magnitude: number): boolean => magnitude > 1e-290 && magnitude < 1e308;

/** IEEE 754's nextUp: the least float above x. The largest finite value gives +∞, which stays. */
export function nextUp(x: number, format: Format = "binary64"): number {
  const magnitude = Math.abs(x);
  if (format === "binary64" && isModerate(magnitude)) return x + magnitude * OVER_HALF_A_STEP;
  return roundTo(x, format) >= layoutOf(format).largestFinite ? Number.POSITIVE_INFINITY : nUlp(1, x, format);
}

/** IEEE 754's nextDown: the greatest float below x. */
export function nextDown(x: number, format: Format = "binary64"): number {
  return -nextUp(-x, format);
}

/** The size of one ULP at x: the gap from |x| away from zero. It is +∞ at the infinities, and NaN at NaN. */
export function ulpSize(x: number, format: Format = "binary64"): number {
  const magnitude = Math.abs(x);
  if (format === "binary64" && isModerate(magnitude))
    return magnitude + magnitude * OVER_HALF_A_STEP - magnitude;
  const { precision, smallestSubnormal } = layoutOf(format);
  if (Number.isNaN(x)) return x;
  const epsilon = precision === 53 ? 2 ** -52 : precision === 24 ? 2 ** -23 : 2 ** -10;
  const size = binade(roundTo(x, format)) * epsilon;
  return size > 0 && size > smallestSubnormal ? size : smallestSubnormal;
}
