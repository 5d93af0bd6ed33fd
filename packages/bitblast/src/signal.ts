// What stands for a term in a circuit: a word, of one bit for a formula, or an unpacked float.
import { type Bit, type Float, float, type Gates, TRUE, type Word, word } from "@stagesat/circuits";
import { MODE, type Sort, softfloat } from "@stagesat/terms";

export type Signal = Word | Float;

export const bitsOf = (signal: Signal): Word => ("nan" in signal ? float.bitsOf(signal) : signal);
export const signalOf = (sort: Sort, bits: Word): Signal =>
  sort.kind === "float" ? float.ofBits(sort, bits) : bits;

export const constantSignal = (sort: Sort, value: bigint): Signal =>
  sort.kind === "float" ? float.constant(sort, value) : word.constant(sort.width, value);

export const freshSignal = (g: Gates, sort: Sort): Signal =>
  sort.kind === "float" ? float.inputs(g, sort) : word.inputs(g, sort.width);

/** Whether fresh bits spell a value of the sort. */
export function isValid(g: Gates, sort: Sort, signal: Signal): Bit {
  if (sort.kind === "float") return float.isValid(g, sort, signal as Float);
  return sort === MODE
    ? word.less(g, signal as Word, word.constant(sort.width, softfloat.ROUNDING_MODES.length))
    : TRUE;
}

export const readSignal = (sort: Sort, signal: Signal, holds?: (bit: Bit) => boolean): bigint =>
  sort.kind === "float" ? float.read(sort, signal as Float, holds) : word.read(signal as Word, holds);
