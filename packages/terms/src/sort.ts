// Sorts are interned, so `===` compares them. The engines know only the flat ones, whose values are bigints of
// `width` bits. The others have a width of 0, and are reduced away first.
import type { Format } from "@stagesat/softfloat";
import { SortError } from "./errors.js";

interface SortOf<Kind extends string> {
  readonly kind: Kind;
  readonly width: number;
  /** As SMT-LIB writes it. */
  readonly name: string;
}

export type FloatSort = SortOf<"float"> & Format;

/** A declared function is a variable of such a sort, with an index for each argument. */
export interface ArraySort extends SortOf<"array"> {
  readonly indices: readonly Sort[];
  readonly element: Sort;
}

export interface Constructor {
  readonly name: string;
  readonly fields: readonly { readonly name: string; readonly sort: Sort }[];
}

export interface DatatypeSort extends SortOf<"datatype"> {
  readonly constructors: readonly Constructor[];
}

export type Sort =
  | SortOf<"bool">
  | SortOf<"mode">
  | SortOf<"bitvec">
  | FloatSort
  | SortOf<"int">
  | SortOf<"real">
  | SortOf<"uninterpreted">
  | ArraySort
  | DatatypeSort;

export const isFlat = ({ width }: Sort): boolean => width > 0;

const SORT_LIMITS = { exponentBits: 32, significandBits: 4096, bitVectorWidth: 65_536 } as const;

export const BOOL: Sort = { kind: "bool", width: 1, name: "Bool" };
/** A rounding mode's value is its index in `ROUNDING_MODES`. */
export const MODE: Sort = { kind: "mode", width: 3, name: "RoundingMode" };

const bitVectorSorts = new Map<number, Sort>();
const floatSorts = new Map<number, FloatSort>();

function checkSize(what: string, size: number, least: number, most: number): void {
  if (!Number.isInteger(size) || size < least)
    throw new SortError(`${what} must be at least ${least}, not ${size}`);
  if (size > most) throw new SortError(`${what} of ${size} is beyond the limit of ${most}`);
}

export function bitVectorSort(width: number): Sort {
  let sort = bitVectorSorts.get(width);
  if (!sort) {
    checkSize("a bit-vector width", width, 1, SORT_LIMITS.bitVectorWidth);
    sort = { kind: "bitvec", width, name: `(_ BitVec ${width})` };
    bitVectorSorts.set(width, sort);
  }
  return sort;
}

export function floatSort(exponentBits: number, significandBits: number): FloatSort {
  checkSize("an exponent width", exponentBits, 2, SORT_LIMITS.exponentBits);
  checkSize("a significand width", significandBits, 2, SORT_LIMITS.significandBits);
  return wideFloatSort(exponentBits, significandBits);
}

/** Beyond what a script may name. Such formats hold the exact sums and products of floats. */
export function wideFloatSort(exponentBits: number, significandBits: number): FloatSort {
  checkSize("an exponent width", exponentBits, 2, SORT_LIMITS.exponentBits);
  checkSize("a significand width", significandBits, 2, SORT_LIMITS.bitVectorWidth);
  const key = significandBits * (SORT_LIMITS.exponentBits + 1) + exponentBits;
  let sort = floatSorts.get(key);
  if (!sort) {
    const name = `(_ FloatingPoint ${exponentBits} ${significandBits})`;
    sort = { kind: "float", width: exponentBits + significandBits, name, exponentBits, significandBits };
    floatSorts.set(key, sort);
  }
  return sort;
}

export const FLOAT16: FloatSort = floatSort(5, 11);
export const FLOAT32: FloatSort = floatSort(8, 24);
export const FLOAT64: FloatSort = floatSort(11, 53);
export const FLOAT128: FloatSort = floatSort(15, 113);

/** The interned flat sort equal to a copy, such as one that came from another thread. */
export function internSort(copy: Sort): Sort {
  if (copy.kind === "float") return wideFloatSort(copy.exponentBits, copy.significandBits);
  if (copy.kind === "bitvec") return bitVectorSort(copy.width);
  return copy.kind === "bool" ? BOOL : MODE;
}

/** Whether every value of one format is a value of the other. */
export const embedsIn = (narrow: Format, wide: Format): boolean =>
  narrow.exponentBits <= wide.exponentBits && narrow.significandBits <= wide.significandBits;
