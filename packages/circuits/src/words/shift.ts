// Barrel shifters: a stage for each bit of the count.
import { type Bit, FALSE, type Gates, not } from "../gates.js";
import { isZero, topOf, type Word } from "./word.js";

/** How many bits of a count can shift by less than the width. */
const stagesFor = (width: number): number => 32 - Math.clz32(width - 1);

/** Towards the bottom, with `fill` coming in at the top. The count is unsigned, and of any width. */
export function shiftRight(g: Gates, x: Word, count: Word, fill: Bit = FALSE): Word {
  const stages = stagesFor(x.length);
  const shifted = count
    .slice(0, stages)
    .reduce((word, by, stage) => word.map((bit, i) => g.ite(by, word[i + 2 ** stage] ?? fill, bit)), x);
  const isHuge = g.some(count.slice(stages));
  return shifted.map((bit) => g.ite(isHuge, fill, bit));
}

export const shiftLeft = (g: Gates, x: Word, count: Word): Word =>
  shiftRight(g, x.toReversed(), count).toReversed();

/** The lowest bit of the result is set if it, or any bit that was shifted out, would be. */
export function shiftRightSticky(g: Gates, x: Word, count: Word): Word {
  const stages = stagesFor(x.length);
  const isHuge = g.some(count.slice(stages));
  let word = x;
  // A huge count takes every stage, which brings the top bit down to the lowest.
  for (let stage = stages - 1; stage >= 0; stage--) {
    const [before, distance, by] = [word, 2 ** stage, g.or(isHuge, count[stage] ?? FALSE)];
    const sticky = g.or(before[0], g.and(by, g.some(before.slice(1, distance + 1))));
    word = before.map((bit, i) => (i === 0 ? sticky : g.ite(by, before[i + distance] ?? FALSE, bit)));
  }
  return word;
}

export interface Normalized {
  /** Its top bit is set, unless all are zero. */
  readonly word: Word;
  /** How far it was shifted up, as an unsigned number. */
  readonly count: Word;
  readonly zero: Bit;
}

export function normalize(g: Gates, x: Word): Normalized {
  const count: Bit[] = [];
  let word = x;
  for (let stage = stagesFor(x.length) - 1; stage >= 0; stage--) {
    const [before, distance] = [word, 2 ** stage];
    count[stage] = isZero(g, before.slice(-distance));
    word = before.map((bit, i) => {
      const lower = before[i - distance] ?? FALSE;
      // A bit that was just tested is zero whenever the shift happens.
      return i >= x.length - distance
        ? g.or(bit, g.and(count[stage], lower))
        : g.ite(count[stage], lower, bit);
    });
  }
  return { word, count, zero: not(topOf(word)) };
}
