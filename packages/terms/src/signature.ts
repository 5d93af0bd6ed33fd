// The vocabulary in which operators state what they accept.
import { SortError } from "./errors.js";
import type { Sort } from "./sort.js";

/** A kind of sort, any sort, or the `same` sort as the operand before. */
export type Expected = Sort["kind"] | "any" | "same";

export interface Signature {
  readonly operands: readonly Expected[];
  /** The last entry of `operands` may repeat. */
  readonly variadic?: boolean;
  readonly indices?: number;
}

const KIND_NAMES: Record<Sort["kind"], string> = {
  bool: "a Bool",
  mode: "a RoundingMode",
  bitvec: "a bit-vector",
  float: "a float",
  int: "an Int",
  real: "a Real",
  array: "an array",
  datatype: "of a datatype",
  uninterpreted: "of a declared sort",
};

const count = (n: number, one: string, many: string): string => `${n} ${n === 1 ? one : many}`;

export function checkSignature(
  name: string,
  { operands, variadic, indices = 0 }: Signature,
  sorts: readonly Sort[],
  indexCount: number,
): void {
  if (indexCount !== indices) {
    throw new SortError(`${name} takes ${count(indices, "index", "indices")}, not ${indexCount}`);
  }
  if (variadic ? sorts.length < operands.length : sorts.length !== operands.length) {
    const wanted = `${variadic ? "at least " : ""}${count(operands.length, "argument", "arguments")}`;
    throw new SortError(`${name} takes ${wanted}, not ${sorts.length}`);
  }
  for (let i = 0; i < sorts.length; i++) {
    const expected = operands[Math.min(i, operands.length - 1)];
    if (
      expected === "any" ||
      (expected === "same" ? sorts[i] === sorts[i - 1] : sorts[i].kind === expected)
    ) {
      continue;
    }
    const wanted = expected === "same" ? sorts[i - 1].name : KIND_NAMES[expected];
    throw new SortError(`argument ${i + 1} of ${name} must be ${wanted}, not ${sorts[i].name}`);
  }
}
