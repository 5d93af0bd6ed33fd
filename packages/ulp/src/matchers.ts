// A matcher for vitest and jest: `expect.extend({ toBeWithinUlps })`.
import { roundTo } from "./bits.js";
import type { Format } from "./format.js";
import { ulpDistance } from "./ordinal.js";

declare global {
  // Vitest reads its matchers' types from this namespace too.
  namespace jest {
    interface Matchers<R> {
      toBeWithinUlps(expected: number, ulps: number | bigint, format?: Format): R;
    }
  }
}

export interface MatcherResult {
  readonly pass: boolean;
  message(): string;
}

/**
 * Passes when at most `ulps` steps lie between the two numbers, once both are rounded to the format.
 * NaN matches only NaN, and an infinity only itself: an overflow is never a near miss.
 */
export function toBeWithinUlps(
  received: unknown,
  expected: number,
  ulps: number | bigint,
  format: Format = "binary64",
): MatcherResult {
  if (typeof received !== "number" || typeof expected !== "number") {
    throw new TypeError(`toBeWithinUlps compares two numbers, not ${typeof received} and ${typeof expected}`);
  }
  if (!(ulps >= 0))
    throw new RangeError(`toBeWithinUlps needs a count of ULPs that is not negative, not ${ulps}`);
  const [a, b] = [roundTo(received, format), roundTo(expected, format)];
  const distance = Number.isFinite(a) && Number.isFinite(b) ? ulpDistance(a, b, format) : undefined;
  const pass = distance === undefined ? Object.is(a, b) : distance <= ulps;
  const found = distance === undefined ? "" : `, and it is ${distance} away`;
  return {
    pass,
    message: () =>
      `expected ${received} ${pass ? "not " : ""}to be within ${ulps} ULPs of ${expected} in ${format}${found}`,
  };
}
