// IEEE 754's remainder. The exponents can lie very far apart, so the dividend is scaled modulo the divisor,
// by a power of two for each bit of their distance.
import type { Format } from "@stagesat/softfloat";
import { FALSE, type Gates, not, TRUE } from "../gates.js";
import { longDivision, multiply, subtract } from "../words/arithmetic.js";
import { normalize } from "../words/shift.js";
import { choose, less, resize, topOf, type Word, zeros } from "../words/word.js";
import { fromUnsigned, minus } from "./exponent.js";
import { assemble, chooseFloat, type Float, layoutOf } from "./unpacked.js";

/** A step of division for each doubling is cheaper than two modular products, up to this many for each bit. */
const MOST_DOUBLINGS_PER_BIT = 4;

/** x · 2^count modulo a word whose top bit is set, and which is above x. */
function scaledModulo(g: Gates, x: Word, count: Word, modulus: Word): Word {
  const { length } = modulus;
  const doubled = (word: Word, times: number): Word => longDivision(g, word, zeros(times), modulus).remainder;
  const product = (a: Word, b: Word): Word => {
    const wide = multiply(g, a, b, 2 * length);
    return longDivision(g, wide.slice(length), wide.slice(0, length), modulus).remainder;
  };
  let power: Word | undefined;
  return count.reduce((rest, bit, i) => {
    if (2 ** i <= MOST_DOUBLINGS_PER_BIT * length) return choose(g, bit, doubled(rest, 2 ** i), rest);
    power ??= doubled(resize([TRUE], length), 2 ** (i - 1));
    power = product(power, power);
    return choose(g, bit, product(rest, power), rest);
  }, x);
}

export function remainder(g: Gates, format: Format, x: Float, y: Float): Float {
  const { precision, greatest, least } = layoutOf(format);
  // All is counted in halves of the divisor's last place.
  const half = [...y.fraction, TRUE, FALSE];
  const divisor = [FALSE, ...y.fraction, TRUE];
  const distance = minus(g, x.exponent, minus(g, y.exponent, 1));
  const count = distance.slice(0, (greatest - least + 1).toString(2).length);
  // Reducing by twice the divisor keeps the parity of the quotient.
  const twice = scaledModulo(g, resize([...x.fraction, TRUE], precision + 2), count, [FALSE, ...divisor]);
  const { quotient, remainder: rest } = longDivision(g, twice.slice(1), twice.slice(0, 1), divisor);
  const overshoots = less(g, half, rest, quotient[0]);
  const magnitude = normalize(g, choose(g, overshoots, subtract(g, divisor, rest), rest).slice(0, precision));

  const nan = g.any(x.nan, y.nan, x.infinite, y.zero);
  const reduced = assemble(g, format, {
    nan,
    infinite: FALSE,
    zero: magnitude.zero,
    sign: g.xor(x.sign, overshoots),
    exponent: minus(g, y.exponent, fromUnsigned(magnitude.count), TRUE),
    fraction: magnitude.word.slice(0, -1),
  });
  return chooseFloat(g, format, g.and(not(nan), g.any(x.zero, y.infinite, topOf(distance))), x, reduced);
}
