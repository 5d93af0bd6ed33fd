// Addition: align the smaller operand, add or subtract, and normalize.
import type { Format } from "@stagesat/softfloat";
import { FALSE, type Gates, not } from "../gates.js";
import { add as addWords, subtract } from "../words/arithmetic.js";
import { normalize, shiftRightSticky } from "../words/shift.js";
import { biased, choose, flipIf, less, padBelow, type Word } from "../words/word.js";
import { fromUnsigned, minus } from "./exponent.js";
import { type Mode, round, type Unrounded } from "./round.js";
import { type Float, significandOf } from "./unpacked.js";

/** After a subtraction that loses its leading bit, a guard bit and a sticky bit must still remain. */
const EXTRA_BITS = 3;

export const exactly = (x: Float): Unrounded => ({ ...x, significand: significandOf(x) });

const magnitudeOf = (x: Unrounded): Word => [...x.significand.slice(0, -1), ...biased(x.exponent)];

/** The operands have the same widths. A zero has a significand of zero, and an exponent below any other. */
export function sumOf(g: Gates, mode: Mode, x: Unrounded, y: Unrounded): Unrounded {
  const swaps = less(g, magnitudeOf(x), magnitudeOf(y));
  const differ = g.xor(x.sign, y.sign);
  const width = x.significand.length + EXTRA_BITS;
  const exponent = choose(g, swaps, y.exponent, x.exponent);
  const distance = subtract(g, exponent, choose(g, swaps, x.exponent, y.exponent));
  const larger = padBelow(choose(g, swaps, y.significand, x.significand), width);
  const smaller = shiftRightSticky(
    g,
    padBelow(choose(g, swaps, x.significand, y.significand), width),
    distance,
  );
  const sum = normalize(g, addWords(g, [...larger, FALSE], flipIf(g, differ, [...smaller, FALSE]), differ));

  const infinite = g.or(x.infinite, y.infinite);
  const cancels = g.all(sum.zero, differ, not(infinite));
  const sign = g.ite(x.infinite, x.sign, g.ite(g.or(y.infinite, swaps), y.sign, x.sign));
  return {
    nan: g.any(x.nan, y.nan, g.all(x.infinite, y.infinite, differ)),
    infinite,
    zero: sum.zero,
    sign: g.ite(cancels, mode.RTN, sign),
    exponent: minus(g, exponent, minus(g, fromUnsigned(sum.count), 1)),
    significand: sum.word,
  };
}

export function add(g: Gates, format: Format, mode: Mode, x: Float, y: Float): Float {
  // Doubling only raises the exponent.
  const sum =
    x === y ? { ...exactly(x), exponent: minus(g, x.exponent, -1) } : sumOf(g, mode, exactly(x), exactly(y));
  return round(g, format, mode, sum, { exactIfTiny: true });
}
