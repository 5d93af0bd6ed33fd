// Exponents are signed words that grow as they need to, so that no sum of them wraps around.
import { type Bit, FALSE, type Gates, not, TRUE } from "../gates.js";
import { add } from "../words/arithmetic.js";
import { constant, lessSigned, resizeSigned, type Word } from "../words/word.js";

export type Exponent = Word | number;

/** The bits of the narrowest signed word that holds a number. */
export const signedWidth = (value: number): number => (value < 0 ? -value - 1 : value).toString(2).length + 1;

const wordOf = (x: Exponent): Word => (typeof x === "number" ? constant(signedWidth(x), x) : x);

function aligned(x: Exponent, y: Exponent, spare: number): [Word, Word] {
  const [a, b] = [wordOf(x), wordOf(y)];
  const width = Math.max(a.length, b.length) + spare;
  return [resizeSigned(a, width), resizeSigned(b, width)];
}

export const fromUnsigned = (count: Word): Word => [...count, FALSE];

export const plus = (g: Gates, x: Exponent, y: Exponent, carry: Bit = FALSE): Word =>
  add(g, ...aligned(x, y, 1), carry);

/** x − y, less one more if `borrow` is set. */
export const minus = (g: Gates, x: Exponent, y: Exponent, borrow: Bit = FALSE): Word =>
  plus(g, x, wordOf(y).map(not), not(borrow));

export const below = (g: Gates, x: Exponent, y: Exponent): Bit => lessSigned(g, ...aligned(x, y, 0));
export const atMost = (g: Gates, x: Exponent, y: Exponent): Bit => lessSigned(g, ...aligned(x, y, 0), TRUE);
