/** An IEEE 754 binary interchange format. Values of all three are passed as JavaScript numbers. */
export type Format = "binary16" | "binary32" | "binary64";

export interface Layout {
  readonly width: number;
  /** Bits of the significand, with the hidden one. */
  readonly precision: number;
  readonly smallestSubnormal: number;
  readonly largestFinite: number;
}

const BINARY16: Layout = { width: 16, precision: 11, smallestSubnormal: 2 ** -24, largestFinite: 65504 };
const BINARY32: Layout = {
  width: 32,
  precision: 24,
  smallestSubnormal: 2 ** -149,
  largestFinite: 3.4028234663852886e38,
};
const BINARY64: Layout = {
  width: 64,
  precision: 53,
  smallestSubnormal: Number.MIN_VALUE,
  largestFinite: Number.MAX_VALUE,
};

export function layoutOf(format: Format): Layout {
  if (format === "binary64") return BINARY64;
  if (format === "binary32") return BINARY32;
  if (format === "binary16") return BINARY16;
  throw new TypeError(`unknown format ${String(format)}: use "binary16", "binary32" or "binary64"`);
}
