// Float constants from numbers and rationals, and numbers from bit patterns.
import { BINARY64, convert, fromRational, ROUNDING_MODES, type RoundingMode } from "@stagesat/softfloat";
import { SortError } from "./errors.js";
import { FLOAT32, FLOAT64, type FloatSort, MODE } from "./sort.js";
import type { TermStore } from "./store.js";
import { isConstant, type Term } from "./term.js";

const scratch = new DataView(new ArrayBuffer(8));

/** The JavaScript number nearest to a float. It is exact for every format that embeds in binary64. */
export function floatToNumber(sort: FloatSort, bits: bigint): number {
  const native = sort === FLOAT64 || sort === FLOAT32;
  scratch.setBigUint64(0, native ? bits : convert(sort, BINARY64, "RNE", bits));
  return sort === FLOAT32 ? scratch.getFloat32(4) : scratch.getFloat64(0);
}

export function numberToFloat(sort: FloatSort, value: number, mode: RoundingMode = "RNE"): bigint {
  if (sort === FLOAT32 && mode === "RNE" && !Number.isNaN(value)) {
    scratch.setFloat32(0, value);
    return BigInt(scratch.getUint32(0));
  }
  scratch.setFloat64(0, value);
  if (sort === FLOAT64 && !Number.isNaN(value)) return scratch.getBigUint64(0);
  return convert(BINARY64, sort, mode, scratch.getBigUint64(0));
}

/** A rational, rounded once. Under a mode that is not constant, it is a choice among five constants. */
export function rationalTerm(
  store: TermStore,
  sort: FloatSort,
  mode: Term,
  numerator: bigint,
  denominator: bigint,
): Term {
  if (mode.sort !== MODE)
    throw new SortError(`argument 1 of to_fp must be a RoundingMode, not ${mode.sort.name}`);
  const rounded = (name: RoundingMode): Term =>
    store.constant(sort, fromRational(sort, name, numerator, denominator));
  if (isConstant(mode)) return rounded(ROUNDING_MODES[Number(mode.value)]);
  const results = ROUNDING_MODES.map(rounded);
  return results.reduce((otherwise, result, i) =>
    result === results[0]
      ? otherwise
      : store.make("ite", [store.make("=", [mode, store.mode(ROUNDING_MODES[i])]), result, otherwise]),
  );
}
