// The operations of IEEE 754, each as its special cases and then one exact computation.
// No cost here grows with the exponents, so formats with a huge range are as quick as any.
import {
  canonical,
  classify,
  type Format,
  hasSignBit,
  infinity,
  isNan,
  nan,
  type RoundingMode,
  zero,
} from "./format.js";
import { bitLength, type Dyadic, decode, round, roundQuotient, roundToQuantum } from "./round.js";

const isInfinite = (format: Format, x: bigint): boolean => classify(format, x) === "infinite";
const isZero = (format: Format, x: bigint): boolean => classify(format, x) === "zero";
const signsDiffer = (format: Format, x: bigint, y: bigint): boolean =>
  hasSignBit(format, x) !== hasSignBit(format, y);
const top = (value: Dyadic): number => value.exponent + bitLength(value.significand);

function roundSum(format: Format, mode: RoundingMode, a: Dyadic, b: Dyadic): bigint {
  if (a.significand === 0n && b.significand === 0n) {
    return zero(format, a.negative === b.negative ? a.negative : mode === "RTN");
  }
  if (a.significand === 0n || b.significand === 0n) return round(format, mode, a.significand === 0n ? b : a);
  const [large, exactSmall] = top(a) >= top(b) ? [a, b] : [b, a];
  // An addend far below the other's last bit and the result's matters only by its sign.
  const floor = Math.min(large.exponent, top(large) - format.significandBits) - 3;
  const small =
    top(exactSmall) <= floor ? { ...exactSmall, significand: 1n, exponent: floor - 1 } : exactSmall;
  const exponent = Math.min(large.exponent, small.exponent);
  const aligned = (value: Dyadic): bigint =>
    (value.negative ? -value.significand : value.significand) << BigInt(value.exponent - exponent);
  const sum = aligned(large) + aligned(small);
  if (sum === 0n) return zero(format, mode === "RTN");
  return round(format, mode, { negative: sum < 0n, significand: sum < 0n ? -sum : sum, exponent });
}

export function add(format: Format, mode: RoundingMode, x: bigint, y: bigint): bigint {
  if (isNan(format, x) || isNan(format, y)) return nan(format);
  if (isInfinite(format, x)) return isInfinite(format, y) && x !== y ? nan(format) : x;
  if (isInfinite(format, y)) return y;
  return roundSum(format, mode, decode(format, x), decode(format, y));
}

/** The exact product, or the pattern of a product that is not finite. */
function exactProduct(format: Format, x: bigint, y: bigint): Dyadic | bigint {
  if (isNan(format, x) || isNan(format, y)) return nan(format);
  const negative = signsDiffer(format, x, y);
  if (isInfinite(format, x) || isInfinite(format, y)) {
    return isZero(format, x) || isZero(format, y) ? nan(format) : infinity(format, negative);
  }
  const [a, b] = [decode(format, x), decode(format, y)];
  return { negative, significand: a.significand * b.significand, exponent: a.exponent + b.exponent };
}

export function multiply(format: Format, mode: RoundingMode, x: bigint, y: bigint): bigint {
  const product = exactProduct(format, x, y);
  return typeof product === "bigint" ? product : round(format, mode, product);
}

/** x · y + z, rounded once. */
export function fusedMultiplyAdd(
  format: Format,
  mode: RoundingMode,
  x: bigint,
  y: bigint,
  z: bigint,
): bigint {
  const product = exactProduct(format, x, y);
  if (typeof product === "bigint") return add(format, mode, product, z);
  if (isNan(format, z) || isInfinite(format, z)) return canonical(format, z);
  return roundSum(format, mode, product, decode(format, z));
}

export function divide(format: Format, mode: RoundingMode, x: bigint, y: bigint): bigint {
  if (isNan(format, x) || isNan(format, y)) return nan(format);
  const negative = signsDiffer(format, x, y);
  if (isInfinite(format, x)) return isInfinite(format, y) ? nan(format) : infinity(format, negative);
  if (isInfinite(format, y)) return zero(format, negative);
  if (isZero(format, y)) return isZero(format, x) ? nan(format) : infinity(format, negative);
  const [a, b] = [decode(format, x), decode(format, y)];
  const numerator = { negative, significand: a.significand, exponent: a.exponent - b.exponent };
  return roundQuotient(format, mode, numerator, b.significand);
}

function integerSquareRoot(n: bigint): bigint {
  let root = 1n << BigInt((bitLength(n) + 1) >> 1);
  for (let next = (root + n / root) >> 1n; next < root; next = (root + n / root) >> 1n) root = next;
  return root;
}

export function squareRoot(format: Format, mode: RoundingMode, x: bigint): bigint {
  if (isZero(format, x)) return x;
  if (isNan(format, x) || hasSignBit(format, x)) return nan(format);
  if (isInfinite(format, x)) return x;
  const { significand, exponent } = decode(format, x);
  const shift = 2 * (format.significandBits + 2) + Math.abs(exponent % 2);
  const scaled = significand << BigInt(shift);
  const root = integerSquareRoot(scaled);
  const withSticky = 2n * root + (root * root === scaled ? 0n : 1n);
  return round(format, mode, {
    negative: false,
    significand: withSticky,
    exponent: (exponent - shift) / 2 - 1,
  });
}

function powerOfTwoModulo(power: number, modulus: bigint): bigint {
  let result = 1n;
  for (const bit of power.toString(2)) result = (result * result * (bit === "1" ? 2n : 1n)) % modulus;
  return result;
}

/** x − n · y, where n is the integer nearest to x / y, ties to even. It is always exact. */
export function remainder(format: Format, x: bigint, y: bigint): bigint {
  if (isNan(format, x) || isNan(format, y) || isInfinite(format, x) || isZero(format, y)) return nan(format);
  if (isInfinite(format, y) || isZero(format, x)) return x;
  const [a, b] = [decode(format, x), decode(format, y)];
  if (top(a) < top(b) - 1) return x;
  const exponent = Math.min(a.exponent, b.exponent);
  const divisor = b.significand << BigInt(b.exponent - exponent);
  // Reducing by twice the divisor keeps the parity of the quotient.
  let rest = (a.significand * powerOfTwoModulo(a.exponent - exponent, 2n * divisor)) % (2n * divisor);
  const odd = rest >= divisor;
  if (odd) rest -= divisor;
  const overshoots = 2n * rest > divisor || (2n * rest === divisor && odd);
  const significand = overshoots ? divisor - rest : rest;
  return round(format, "RNE", { negative: a.negative !== overshoots, significand, exponent });
}

export function roundToIntegral(format: Format, mode: RoundingMode, x: bigint): bigint {
  if (isNan(format, x) || isInfinite(format, x)) return canonical(format, x);
  const value = decode(format, x);
  if (value.exponent >= 0) return x;
  return round(format, mode, { ...value, significand: roundToQuantum(mode, value, 0), exponent: 0 });
}
