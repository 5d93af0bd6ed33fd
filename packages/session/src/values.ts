// A model's values, in the forms that people and programs want.
import { type Declaration, printValue } from "@stagesat/smtlib";
import {
  type Checkpoint,
  type FloatSort,
  floatToNumber,
  type Model,
  numberToFloat,
  type Sort,
  softfloat,
} from "@stagesat/terms";
import { toHexFloat } from "@stagesat/ulp";

export interface ModelValue {
  readonly sort: string;
  /** A float as the nearest number, a bit-vector as an unsigned bigint, a rounding mode as `"RNE"` and so on. */
  readonly value: number | bigint | boolean | string;
  readonly bits: bigint;
  readonly smtlib: string;
  /** For a float, the shortest decimal that names it. It starts with `~` if no number holds the float. */
  readonly decimal: string;
  /** For a float that a number holds, as in `0x1.8p+1`. */
  readonly hex?: string;
}

export type ModelValues = Readonly<Record<string, ModelValue>>;

const WIDE_BITS = 1024;

function shortestDecimal(sort: FloatSort, bits: bigint, value: number): string {
  if (value === 0 || !Number.isFinite(value)) return Object.is(value, -0) ? "-0" : String(value);
  for (let digits = 1; sort.significandBits < 53 && digits < 17; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (numberToFloat(sort, rounded) === bits) return String(rounded);
  }
  return String(value);
}

export function describeValue(sort: Sort, bits: bigint): ModelValue {
  const common = { sort: sort.name, bits, smtlib: printValue(sort, bits) };
  if (sort.kind === "float") {
    const value = floatToNumber(sort, bits);
    if (numberToFloat(sort, value) !== bits) return { ...common, value, decimal: `~${value}` };
    return { ...common, value, decimal: shortestDecimal(sort, bits, value), hex: toHexFloat(value) };
  }
  const value =
    sort.kind === "bool" ? bits === 1n : sort.kind === "mode" ? softfloat.ROUNDING_MODES[Number(bits)] : bits;
  return { ...common, value, decimal: String(value) };
}

export function modelValues(
  declarations: readonly Pick<Declaration, "name" | "variable">[],
  model: Model,
  checkpoint?: Checkpoint,
): ModelValues {
  return Object.fromEntries(
    declarations.flatMap(({ name, variable }) => {
      if (!variable) return [];
      // The decimal digits of a wide value take a millisecond.
      if (variable.sort.width > WIDE_BITS) checkpoint?.(variable.sort.width >> 6);
      return [[name, describeValue(variable.sort, model.values.get(variable) ?? 0n)]];
    }),
  );
}
