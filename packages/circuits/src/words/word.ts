// Words of bits, least significant first: constants, choices and comparisons.
import { type Bit, FALSE, type Gates, not, TRUE } from "../gates.js";

export type Word = readonly Bit[];

export const filled = (width: number, bit: Bit): Bit[] => new Array<Bit>(width).fill(bit);
export const zeros = (width: number): Bit[] => filled(width, FALSE);
export const topOf = (x: Word): Bit => x[x.length - 1];
export const isKnown = (x: Word): boolean => x.every((bit) => bit <= TRUE);

export const inputs = (g: Gates, width: number): Bit[] => Array.from({ length: width }, () => g.input());

/** The value modulo 2^width. */
export function constant(width: number, value: bigint | number): Bit[] {
  const digits = BigInt.asUintN(width, BigInt(value)).toString(2);
  return Array.from({ length: width }, (_, i) => (digits[digits.length - 1 - i] === "1" ? TRUE : FALSE));
}

/** The unsigned value, given that of each bit. By default the word must be constant. */
export function read(x: Word, holds: (bit: Bit) => boolean = (bit) => bit === TRUE): bigint {
  return BigInt(x.reduceRight((digits, bit) => digits + (holds(bit) ? "1" : "0"), "0b0"));
}

/** Cuts the top off, or extends it with zeros or another bit. */
export const resize = (x: Word, width: number, fill: Bit = FALSE): Word =>
  width <= x.length ? x.slice(0, width) : x.concat(filled(width - x.length, fill));

export const resizeSigned = (x: Word, width: number): Word => resize(x, width, topOf(x));

/** Adds zeros at the bottom, up to the width. */
export const padBelow = (x: Word, width: number): Word => zeros(Math.max(width - x.length, 0)).concat(x);

export const choose = (g: Gates, condition: Bit, x: Word, y: Word): Word =>
  x.map((bit, i) => g.ite(condition, bit, y[i]));

export const keepIf = (g: Gates, condition: Bit, x: Word): Word => x.map((bit) => g.and(condition, bit));
export const flipIf = (g: Gates, condition: Bit, x: Word): Word => x.map((bit) => g.xor(condition, bit));

export const isZero = (g: Gates, x: Word): Bit => not(g.some(x));
export const equal = (g: Gates, x: Word, y: Word): Bit => g.every(x.map((bit, i) => g.iff(bit, y[i])));

/** x < y as unsigned numbers, or `ifEqual` when they are equal. One gate a bit. */
export const less = (g: Gates, x: Word, y: Word, ifEqual: Bit = FALSE): Bit =>
  x.reduce((below, bit, i) => g.majority(not(bit), y[i], below), ifEqual);

/** Orders as unsigned the way that it did as signed. */
export const biased = (x: Word): Word => x.with(-1, not(topOf(x)));

export const lessSigned = (g: Gates, x: Word, y: Word, ifEqual: Bit = FALSE): Bit =>
  less(g, biased(x), biased(y), ifEqual);

/** For each i below `length`, whether the unsigned count is above i. About two gates for each. */
export function thermometer(g: Gates, count: Word, length: number): Word {
  const used = Math.min(count.length, 32 - Math.clz32(length));
  let above: Bit[] = [FALSE];
  for (const bit of count.slice(0, used))
    above = [...above.map((low) => g.or(bit, low)), ...above.map((low) => g.and(bit, low))];
  const isHuge = g.some(count.slice(used));
  return resize(above, length).map((bit) => g.or(isHuge, bit));
}
