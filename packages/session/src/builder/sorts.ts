// The builder's sorts, from what a program calls them, and back for messages.
import { bitVectorSort, FLOAT16, FLOAT32, FLOAT64, type FloatSort, type Sort } from "@stagesat/terms";
import type { FloatFormat } from "./types.js";

const SORTS: Record<FloatFormat, FloatSort> = { binary16: FLOAT16, binary32: FLOAT32, binary64: FLOAT64 };

export function sortOf(format: FloatFormat): FloatSort {
  if (Object.hasOwn(SORTS, format)) return SORTS[format];
  throw new TypeError(`unknown format ${format}: use ${Object.keys(SORTS).join(", ")}`);
}

export function wholeNumber(what: string, value: number): number {
  if (Number.isInteger(value)) return value;
  throw new TypeError(
    `${what} must be a whole number, not ${typeof value === "number" ? value : `of type ${typeof value}`}`,
  );
}

export const sortOfWidth = (width: number): Sort => bitVectorSort(wholeNumber("a width", width));

export const describeSort = ({ kind }: Sort): string =>
  kind === "float" ? "a float" : kind === "bitvec" ? "a bit-vector" : "a condition";

/** The methods that lead from one sort to another. */
export function castBetween(from: Sort, to: Sort): string {
  const format = `"binary${to.width}"`;
  if (to.kind === "bool") return "a comparison";
  if (from.kind === "bool") return "choose(then, otherwise)";
  if (to.kind === "float")
    return from.kind === "float" ? `to(${format})` : `signedToFloat(${format}), unsignedToFloat or asFloat`;
  if (from.kind === "float") return `toSigned(${to.width}), toUnsigned or toBits`;
  return from.width > to.width
    ? `extract(${to.width - 1}, 0)`
    : `zeroExtend(${to.width}) or signExtend(${to.width})`;
}

/** How an operation reads its operands, if that matters. */
export type Reading = "signed" | "unsigned";

/** A value that does not fit is refused, since `x.slt(200)` on 8 bits would compare with −56. */
export function integerBits(value: bigint | number, width: number, reading?: Reading): bigint {
  if (typeof value !== "bigint" && !Number.isSafeInteger(wholeNumber("the value of a bit-vector", value)))
    throw new RangeError(`${value} may have been rounded: write it as a bigint`);
  const integer = BigInt(value);
  const fitsSigned = reading !== "unsigned" && BigInt.asIntN(width, integer) === integer;
  if (fitsSigned || (reading !== "signed" && BigInt.asUintN(width, integer) === integer)) return integer;
  throw new RangeError(`${integer} does not fit in ${width} ${reading ? `${reading} ` : ""}bits`);
}
