// Between IEEE 754's bit patterns and unpacked floats.
import { type Format, nan } from "@stagesat/softfloat";
import { type Bit, FALSE, Gates, not } from "../gates.js";
import { normalize, shiftRight } from "../words/shift.js";
import { choose, constant, isZero, read, resize, resizeSigned, topOf, type Word } from "../words/word.js";
import { below, fromUnsigned, minus, plus } from "./exponent.js";
import { assemble, bitsOf, type Float, floatOfBits, layoutOf, significandOf } from "./unpacked.js";

export function unpack(g: Gates, format: Format, pattern: Word): Float {
  const { precision, greatest, leastNormal, exponentWidth } = layoutOf(format);
  const [fraction, field] = [pattern.slice(0, precision - 1), pattern.slice(precision - 1, -1)];
  const [isLow, isHigh, isBare] = [isZero(g, field), g.every(field), isZero(g, fraction)];
  const subnormal = normalize(g, fraction);
  const [low, normal] = [
    minus(g, leastNormal - 1, fromUnsigned(subnormal.count)),
    minus(g, fromUnsigned(field), greatest),
  ].map((exponent) => resizeSigned(exponent, exponentWidth));
  return assemble(g, format, {
    nan: g.and(isHigh, not(isBare)),
    infinite: g.and(isHigh, isBare),
    zero: g.and(isLow, isBare),
    sign: topOf(pattern),
    exponent: choose(g, isLow, low, normal),
    fraction: choose(g, isLow, [FALSE, ...subnormal.word.slice(0, -1)], fraction),
  });
}

/** NaN becomes the positive quiet one. */
export function pack(g: Gates, format: Format, x: Float): Word {
  const { precision, greatest, leastNormal } = layoutOf(format);
  const isLow = below(g, x.exponent, leastNormal);
  const isHigh = g.or(x.nan, x.infinite);
  const shift = resize(minus(g, leastNormal, x.exponent), 32 - Math.clz32(precision));
  const fraction = choose(g, isLow, shiftRight(g, significandOf(x), shift).slice(0, -1), x.fraction);
  const field = resizeSigned(plus(g, x.exponent, greatest), format.exponentBits);
  return [
    ...fraction.with(-1, g.or(topOf(fraction), x.nan)),
    ...field.map((bit) => g.or(isHigh, g.and(not(isLow), bit))),
    x.sign,
  ];
}

/** Constants fold, so nothing is ever added to this. */
let constants: Gates | undefined;

export function constantFloat(format: Format, pattern: bigint): Float {
  constants ??= new Gates();
  return unpack(constants, format, constant(format.exponentBits + format.significandBits, pattern));
}

/** A float's pattern, given the value of each of its bits. By default it must be constant. */
export function readFloat(format: Format, x: Float, holds?: (bit: Bit) => boolean): bigint {
  const bits = bitsOf(x);
  const known = floatOfBits(format, holds ? bits.map((bit) => Number(holds(bit))) : bits);
  constants ??= new Gates();
  return known.nan ? nan(format) : read(pack(constants, format, known));
}
