// Intervals of real numbers with binary64 ends, rounded outward. An end moves only if its operation was inexact, so that
// a claim which holds with equality can be proved. An infinite end means that there is no bound.
import { FLOAT64, floatToNumber, type Rational, softfloat } from "@stagesat/terms";
import { nextUp } from "@stagesat/ulp";

/** Empty when `low` is above `high`. No arithmetic takes an empty one. */
export interface Span {
  readonly low: number;
  readonly high: number;
}

export const span = (low: number, high: number): Span => ({ low, high });

export const ZERO: Span = span(0, 0);
export const ONE: Span = span(1, 1);
export const WHOLE: Span = span(-Infinity, Infinity);

/** What a + b lost in becoming `sum` (Knuth). */
export function sumError(a: number, b: number, sum: number): number {
  const part = sum - a;
  return a - (sum - part) + (b - part);
}

/** What a · b lost in becoming `product` (Dekker). Near overflow or underflow, where that fails, it is NaN. */
export function productError(a: number, b: number, product: number): number {
  const size = Math.abs(product);
  if (!(size > 1e-280 && size < 1e290)) return Number.NaN;
  const p = 134217729 * a;
  const q = 134217729 * b;
  const x = p - (p - a);
  const y = q - (q - b);
  return x * y - product + x * (b - y) + (a - x) * y + (a - x) * (b - y);
}

/** A result and how far the truth lies above it, which may be NaN. */
const upward = (result: number, excess: number): number => (excess <= 0 ? result : nextUp(result));

function addUp(a: number, b: number): number {
  const sum = a + b;
  return upward(sum, Number.isFinite(sum) ? sumError(a, b, sum) : 1);
}

function multiplyUp(a: number, b: number): number {
  if (a === 0 || b === 0) return 0;
  const product = a * b;
  if (b === 1 || a === 1 || a === -1 || b === -1) return product;
  return product === 0 && a < 0 !== b < 0 ? 0 : upward(product, productError(a, b, product));
}

/** For a positive divisor. */
function divideUp(a: number, b: number): number {
  if (a === 0 || (a < 0 && b === Infinity)) return 0;
  const quotient = a / b;
  const product = quotient * b;
  return quotient === 0 && a < 0 ? 0 : upward(quotient, a - product - productError(quotient, b, product));
}

function rootUp(a: number, sign: number): number {
  if (a <= 0) return 0;
  const root = Math.sqrt(a);
  const square = root * root;
  return upward(sign * root, sign * (a - square - productError(root, root, square)));
}

export const negated = (a: Span): Span => span(-a.high, -a.low);
export const plus = (a: Span, b: Span): Span => span(-addUp(-a.low, -b.low), addUp(a.high, b.high));
export const minus = (a: Span, b: Span): Span => span(-addUp(-a.low, b.high), addUp(a.high, -b.low));

export function times(a: Span, b: Span): Span {
  if (a === ONE) return b;
  if (b.low >= 0)
    return span(
      -multiplyUp(-a.low, a.low >= 0 ? b.low : b.high),
      multiplyUp(a.high, a.high >= 0 ? b.high : b.low),
    );
  if (b.high <= 0) return negated(times(a, negated(b)));
  return span(
    -Math.max(multiplyUp(-a.low, b.high), multiplyUp(-a.high, b.low)),
    Math.max(multiplyUp(a.high, b.high), multiplyUp(a.low, b.low)),
  );
}

export const hasZero = ({ low, high }: Span): boolean => low <= 0 && high >= 0;
export const isZero = ({ low, high }: Span): boolean => low === 0 && high === 0;

export function over(a: Span, b: Span): Span {
  if (hasZero(b)) return WHOLE;
  if (b.high < 0) return negated(over(a, negated(b)));
  return span(-divideUp(-a.low, a.low >= 0 ? b.high : b.low), divideUp(a.high, a.high >= 0 ? b.low : b.high));
}

/** A negative number has the root 0. */
export const root = (a: Span): Span => span(-rootUp(a.low, -1), rootUp(a.high, 1));

export const largestOf = ({ low, high }: Span): number => Math.max(-low, high);
export const smallestOf = ({ low, high }: Span): number => Math.max(low, -high, 0);

export const magnitudes = (a: Span): Span => span(smallestOf(a), largestOf(a));
export const squared = (a: Span): Span => times(magnitudes(a), magnitudes(a));
export const eitherSign = (a: Span): Span => span(-largestOf(a), largestOf(a));

export const hull = (a: Span, b: Span): Span => span(Math.min(a.low, b.low), Math.max(a.high, b.high));
export const common = (a: Span, b: Span): Span => span(Math.max(a.low, b.low), Math.min(a.high, b.high));
export const isEmpty = ({ low, high }: Span): boolean => low > high;

export function around({ numerator, denominator }: Rational): Span {
  const [low, high] = (["RTN", "RTP"] as const).map((mode) =>
    floatToNumber(FLOAT64, softfloat.fromRational(FLOAT64, mode, numerator, denominator)),
  );
  return span(low, high);
}
