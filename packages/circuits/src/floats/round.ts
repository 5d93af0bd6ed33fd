// The one rounder. Every operation computes enough of its exact result, and rounds it here.
import { type Format, ROUNDING_MODES, type RoundingMode } from "@stagesat/softfloat";
import { type Bit, FALSE, type Gates, not, TRUE } from "../gates.js";
import { addWithCarry } from "../words/arithmetic.js";
import { choose, constant, equal, padBelow, resizeSigned, topOf, type Word, zeros } from "../words/word.js";
import { below, minus, plus } from "./exponent.js";
import { assemble, type Float, layoutOf, maskBelow } from "./unpacked.js";

/** Exactly one of them is true. */
export type Mode = Readonly<Record<RoundingMode, Bit>>;

/** From a word that holds the mode's index in `ROUNDING_MODES`. */
export const modeOf = (g: Gates, index: Word): Mode =>
  Object.fromEntries(
    ROUNDING_MODES.map((name, i) => [name, equal(g, index, constant(index.length, i))]),
  ) as Record<RoundingMode, Bit>;

/** A result before rounding. Its flags have the precedence that `assemble` gives them. */
export interface Unrounded extends Omit<Float, "fraction"> {
  /** Of any width, with the leading one on top. An inexact one has two bits more than the format, or more. */
  readonly significand: Word;
}

/** What an operation knows of its result, which spares gates. */
export interface Assurances {
  /** Where it is subnormal, it is exact. */
  readonly exactIfTiny?: boolean;
  readonly neverOverflows?: boolean;
  /** It is rounded to a whole number, and is no more precise than the format. */
  readonly toInteger?: boolean;
}

const roundsOutward = (g: Gates, mode: Mode, sign: Bit): Bit => g.ite(sign, mode.RTN, mode.RTP);

/** Whether to add one to a magnitude, given its last bit, the first bit lost, and whether any later one is set. */
export const roundsUp = (g: Gates, mode: Mode, sign: Bit, last: Bit, guard: Bit, sticky: Bit): Bit =>
  g.any(
    g.all(mode.RNE, guard, g.or(sticky, last)),
    g.and(mode.RNA, guard),
    g.and(roundsOutward(g, mode, sign), g.or(guard, sticky)),
  );

export function round(g: Gates, format: Format, mode: Mode, x: Unrounded, known: Assurances = {}): Float {
  const { precision, greatest, least } = layoutOf(format);
  const digits = padBelow(x.significand, precision + 2);
  const kept = digits.slice(-precision).with(-1, TRUE);
  /** Element i is the first bit lost if i bits of `kept` are dropped, and element i + 1 the last one left. */
  const line = [digits[digits.length - precision - 1], ...kept, FALSE];
  const quantum = known.toInteger ? 0 : least;
  const dropped = known.exactIfTiny
    ? zeros(precision + 1)
    : maskBelow(g, minus(g, quantum + precision - 1, x.exponent), precision + 1);
  const cutAt = dropped.map((isDropped, i) => g.and(dropped[i - 1] ?? TRUE, not(isDropped)));
  const pick = (marks: Word, offset: number): Bit =>
    g.some(marks.map((mark, i) => g.and(mark, line[i + offset])));
  const sticky = g.or(g.some(digits.slice(0, -precision - 1)), pick(dropped, 0));
  const up = roundsUp(g, mode, x.sign, pick(cutAt, 1), pick(cutAt, 0), sticky);

  // Ones in the dropped places carry the increment up to the last place that is left.
  const sum = addWithCarry(
    g,
    kept.map((bit, i) => g.or(bit, dropped[i])),
    zeros(precision),
    up,
  );
  const raised = plus(g, x.exponent, 0, topOf(sum));
  const { exponentWidth } = layoutOf(format);
  const exponent = choose(
    g,
    topOf(dropped),
    constant(exponentWidth, quantum),
    resizeSigned(raised, exponentWidth),
  );

  const overflows = known.neverOverflows ? FALSE : g.and(not(x.zero), below(g, greatest, raised));
  const reachesInfinity = g.any(mode.RNE, mode.RNA, roundsOutward(g, mode, x.sign));
  const saturates = g.and(overflows, not(reachesInfinity));
  return assemble(g, format, {
    nan: x.nan,
    infinite: g.or(x.infinite, g.and(overflows, reachesInfinity)),
    zero: g.or(x.zero, g.and(dropped[precision - 1], not(up))),
    sign: x.sign,
    exponent: choose(g, saturates, constant(exponentWidth, greatest), exponent),
    fraction: sum.slice(0, precision - 1).map((bit, i) => g.or(saturates, g.and(bit, not(dropped[i])))),
  });
}
