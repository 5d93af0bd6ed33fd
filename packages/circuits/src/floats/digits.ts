// The parts of floating-point arithmetic whose size is quadratic. They see significands alone, each with its
// leading one, and an operation takes them as an argument, so that a caller can put fresh bits in their place.
import type { Gates } from "../gates.js";
import { longDivision, multiply, squareRoot } from "../words/arithmetic.js";
import { padBelow, type Word, zeros } from "../words/word.js";

export type Digits = (g: Gates, ...operands: Word[]) => Word;

/** All the digits of x · y. */
export const productDigits: Digits = (g, x, y) => multiply(g, x, y, 2 * x.length);

/** x / y from its units down, two digits longer than x, and below them whether anything remains. */
export const quotientDigits: Digits = (g, [lowest, ...rest], y) => {
  const { quotient, remainder } = longDivision(g, rest, [...zeros(y.length + 1), lowest], y);
  return [g.some(remainder), ...quotient];
};

/** The root of a number from 1 to 4, as long as it, and below that whether anything remains. */
export const rootDigits: Digits = (g, x) => {
  const { root, remainder } = squareRoot(g, padBelow(x, 2 * x.length));
  return [g.some(remainder), ...root];
};
