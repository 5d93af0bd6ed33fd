// What a term may still be: an interval of positions, and perhaps NaN.
import { type Sort, softfloat } from "@stagesat/terms";
import { infinityOf, MINUS_ZERO, NAN, type Value } from "./position.js";

/** The interval is empty when `low` is above `high`. */
export interface Range {
  readonly low: bigint;
  readonly high: bigint;
  readonly nan: boolean;
}

export const between = (low: bigint, high: bigint, nan = false): Range => ({ low, high, nan });

export const NOTHING: Range = between(1n, 0n);
export const ONLY_NAN: Range = between(1n, 0n, true);
export const FALSE: Range = between(0n, 0n);
export const TRUE: Range = between(1n, 1n);
export const EITHER: Range = between(0n, 1n);
export const ZEROS: Range = between(MINUS_ZERO, 0n);

export const only = (value: Value): Range => (value === NAN ? ONLY_NAN : between(value, value));

export function anything(sort: Sort): Range {
  if (sort.kind === "float") return between(~infinityOf(sort), infinityOf(sort), true);
  return between(
    0n,
    (sort.kind === "mode" ? BigInt(softfloat.ROUNDING_MODES.length) : 1n << BigInt(sort.width)) - 1n,
  );
}

export const least = (a: bigint, b: bigint): bigint => (a < b ? a : b);
export const greatest = (a: bigint, b: bigint): bigint => (a > b ? a : b);

export const hasInterval = ({ low, high }: Range): boolean => low <= high;
export const isEmpty = (range: Range): boolean => !range.nan && !hasInterval(range);
export const isPoint = ({ low, high, nan }: Range): boolean => (nan ? low > high : low === high);

/** The first value of a range that is not empty. */
export const firstOf = (range: Range): Value => (hasInterval(range) ? range.low : NAN);

export const isWithin = (inner: Range, outer: Range): boolean =>
  (outer.nan || !inner.nan) && (!hasInterval(inner) || (outer.low <= inner.low && inner.high <= outer.high));

export const overlaps = (a: Range, b: Range): boolean =>
  (a.nan && b.nan) || greatest(a.low, b.low) <= least(a.high, b.high);

export const intersection = (a: Range, b: Range): Range =>
  between(greatest(a.low, b.low), least(a.high, b.high), a.nan && b.nan);

export function hull(a: Range, b: Range): Range {
  const nan = a.nan || b.nan;
  if (!hasInterval(a)) return between(b.low, b.high, nan);
  return hasInterval(b)
    ? between(least(a.low, b.low), greatest(a.high, b.high), nan)
    : between(a.low, a.high, nan);
}

export const truthRange = (mayFail: boolean, mayHold: boolean): Range =>
  mayFail ? (mayHold ? EITHER : FALSE) : mayHold ? TRUE : NOTHING;

/** Given its operands' ranges, none of them empty, a rule returns a range that holds every result. */
export type Rule = (operands: readonly Range[]) => Range;
