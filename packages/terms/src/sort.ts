// Sorts are interned, so `===` compares them. Every value of every sort is a bigint of `width` bits.
import type { Format } from "@stagesat/softfloat";
import { SortError } from "./errors.js";

interface SortOf<Kind extends string> {
  readonly kind: Kind;
  readonly width: number;
  /** As SMT-LIB writes it. */
  readonly name: string;
}

export type FloatSort = SortOf<"float"> & Format;
export type Sort = SortOf<"bool"> | SortOf<"mode"> | SortOf<"bitvec"> | FloatSort;

export const SORT_LIMITS = { exponentBits: 32, significandBits: 4096, bitVectorWidth: 65_536 } as const;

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

/** The interned sort equal to a copy, such as one that came from another thread. */
export function internSort(copy: Sort): Sort {
  if (copy.kind === "float") return floatSort(copy.exponentBits, copy.significandBits);
  if (copy.kind === "bitvec") return bitVectorSort(copy.width);
  return copy.kind === "bool" ? BOOL : MODE;
}

/** Whether every value of one format is a value of the other. */
export const embedsIn = (narrow: Format, wide: Format): boolean =>
  narrow.exponentBits <= wide.exponentBits && narrow.significandBits <= wide.significandBits;
