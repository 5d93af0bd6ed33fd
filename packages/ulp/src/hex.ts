// Hexadecimal floats, as C99's `%a` writes them: exact, and short for values near a power of two.
import { fromBits, hasSignBit, roundTo, toBits } from "./bits.js";
import { type Format, layoutOf } from "./format.js";

/** x, rounded to the format, as in `0x1.8p+1`. The other values are `inf`, `-inf` and `nan`. */
export function toHexFloat(x: number, format: Format = "binary64"): string {
  const value = roundTo(x, format);
  if (Number.isNaN(value)) return "nan";
  const sign = hasSignBit(value) ? "-" : "";
  if (!Number.isFinite(value)) return `${sign}inf`;
  const digits = toBits(Math.abs(value)).toString(16).padStart(16, "0");
  const biased = Number.parseInt(digits.slice(0, 3), 16);
  const exponent = value === 0 ? 0 : Math.max(biased, 1) - 1023;
  const fraction = `.${digits.slice(3)}`.replace(/\.?0*$/, "");
  return `${sign}0x${biased ? 1 : 0}${fraction}p${exponent < 0 ? "" : "+"}${exponent}`;
}

/** Reads a hexadecimal float and rounds it once, ties to even. Other text throws a SyntaxError. */
export function fromHexFloat(text: string, format: Format = "binary64"): number {
  const match =
    /^([+-]?)(?:(nan)|(inf(?:inity)?)|0x(?=\.?[\da-f])([\da-f]*)\.?([\da-f]*)(?:p([+-]?\d+))?)$/i.exec(
      text.trim(),
    );
  if (!match) throw new SyntaxError(`not a hexadecimal float: ${text}`);
  const [, minus, nan, infinity, whole, fraction, power] = match;
  const sign = minus === "-" ? -1 : 1;
  if (nan || infinity) return nan ? Number.NaN : sign * Number.POSITIVE_INFINITY;
  const { precision, smallestSubnormal, largestFinite } = layoutOf(format);
  const significand = BigInt(`0x${whole}${fraction}`);
  const exponent = Number(power ?? 0) - 4 * fraction.length;
  const top = exponent + significand.toString(2).length;
  const least = Math.round(Math.log2(smallestSubnormal));
  if (significand === 0n || top < least) return sign * 0;
  if (top > Math.round(Math.log2(largestFinite))) return sign * Number.POSITIVE_INFINITY;
  const quantum = Math.max(top - precision, least);
  const shift = BigInt(quantum - exponent);
  let kept = significand >> shift;
  if (shift > 0n && 2n * (significand - (kept << shift)) + (kept & 1n) > 1n << shift) kept++;
  // A carry out of the significand raises the exponent field, up to infinity's.
  return sign * fromBits((BigInt(quantum - least) << BigInt(precision - 1)) + kept, format);
}
