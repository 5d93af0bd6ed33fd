// Interval arithmetic on real numbers. Each result is moved one step outward, so it holds the exact one.
// An overflow gives ends that are not finite, which the caller must check for.
import { nextDown, nextUp } from "@stagesat/ulp";

export type Enclosure = readonly [low: number, high: number];

export const exactly = (x: number): Enclosure => [x, x];
export const middleOf = ([low, high]: Enclosure): number => low / 2 + high / 2;
export const isBounded = ([low, high]: Enclosure): boolean => Number.isFinite(low) && Number.isFinite(high);

export const plus = (a: Enclosure, b: Enclosure): Enclosure => [nextDown(a[0] + b[0]), nextUp(a[1] + b[1])];
export const minus = (a: Enclosure, b: Enclosure): Enclosure => plus(a, [-b[1], -b[0]]);

export function times([a, b]: Enclosure, [c, d]: Enclosure): Enclosure {
  return [nextDown(Math.min(a * c, a * d, b * c, b * d)), nextUp(Math.max(a * c, a * d, b * c, b * d))];
}
