// Integer arithmetic, as it is done by hand. Depth costs a SAT solver nothing, so every carry ripples.
import { type Bit, FALSE, type Gates, not, TRUE } from "../gates.js";
import { choose, flipIf, keepIf, resize, topOf, type Word, zeros } from "./word.js";

/** One bit wider than the operands, which have one width. */
export function addWithCarry(g: Gates, x: Word, y: Word, carryIn: Bit = FALSE): Word {
  let carry = carryIn;
  const sum = x.map((bit, i) => {
    const digit = g.xor(bit, y[i], carry);
    carry = g.majority(bit, y[i], carry);
    return digit;
  });
  sum.push(carry);
  return sum;
}

export const add = (g: Gates, x: Word, y: Word, carry: Bit = FALSE): Word =>
  addWithCarry(g, x, y, carry).slice(0, -1);
export const subtract = (g: Gates, x: Word, y: Word): Word => add(g, x, y.map(not), TRUE);

export const negateIf = (g: Gates, condition: Bit, x: Word): Word =>
  add(g, flipIf(g, condition, x), zeros(x.length), condition);

/** The low `width` bits of the unsigned product. */
export function multiply(g: Gates, x: Word, y: Word, width: number = x.length): Word {
  const rowsOf = (word: Word): number => word.filter((bit) => bit !== FALSE).length;
  const openIn = (word: Word): number => word.filter((bit) => bit > TRUE).length;
  // A constant picks the rows. Otherwise the order is fixed by the operands' names, so x · y is y · x.
  const differs = x.findIndex((bit, i) => bit !== y[i]);
  const order = openIn(x) - openIn(y) || rowsOf(x) - rowsOf(y) || x[differs] - y[differs];
  const [row, picks] = order < 0 ? [y, x] : [x, y];
  const product = zeros(width);
  for (const [i, pick] of picks.slice(0, width).entries()) {
    if (pick === FALSE) continue;
    const addend = keepIf(g, pick, row.slice(0, width - i));
    const sum = addWithCarry(g, product.slice(i, i + addend.length), addend);
    for (let j = 0; j < sum.length && i + j < width; j++) product[i + j] = sum[j];
  }
  return product;
}

export interface Division {
  readonly quotient: Word;
  readonly remainder: Word;
}

/** One step of restoring division: subtracts if that leaves no less than zero. `x` may be the wider. */
function subtractIfFits(g: Gates, x: Word, y: Word): { fits: Bit; rest: Word } {
  const difference = addWithCarry(g, x, resize(y, x.length).map(not), TRUE);
  const fits = topOf(difference);
  return { fits, rest: choose(g, fits, difference.slice(0, -1), x) };
}

/** Divides the number whose top is `high` and whose bottom is `low`, where `high` is below the divisor. */
export function longDivision(g: Gates, high: Word, low: Word, divisor: Word): Division {
  const quotient = zeros(low.length);
  let remainder = high;
  for (let i = low.length - 1; i >= 0; i--) {
    const shifted = [low[i], ...remainder];
    // While the remainder is short, a divisor with a higher bit cannot fit.
    const tooLarge = g.some(divisor.slice(shifted.length).toReversed());
    const { fits, rest } = subtractIfFits(
      g,
      [...shifted, FALSE],
      [...resize(divisor, shifted.length), tooLarge],
    );
    quotient[i] = fits;
    remainder = rest.slice(0, Math.min(shifted.length, divisor.length));
  }
  return { quotient, remainder: resize(remainder, divisor.length) };
}

/** Unsigned. As in SMT-LIB, a divisor of zero gives a quotient of all ones, and leaves the dividend. */
export const divide = (g: Gates, x: Word, y: Word): Division => longDivision(g, [], x, y);

/** The integer square root of a word of even width, a digit for each two, and what is left over. */
export function squareRoot(g: Gates, x: Word): { root: Word; remainder: Word } {
  let [root, remainder]: Word[] = [[], []];
  for (let i = x.length - 2; i >= 0; i -= 2) {
    const { fits, rest } = subtractIfFits(g, [x[i], x[i + 1], ...remainder], [TRUE, FALSE, ...root]);
    root = [fits, ...root];
    // The remainder is at most twice the root.
    remainder = rest.slice(0, root.length + 1);
  }
  return { root, remainder };
}
