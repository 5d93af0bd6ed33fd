// SMT-LIB converts nothing by itself. This is what to write where an operand has the wrong sort.
import { isNumeric, type Sort } from "@stagesat/terms";
import type { Expression } from "../expression.js";
import { bitsIn } from "../rationals.js";
import { isTerm, type Value } from "../scope.js";
import { quote } from "./wording.js";

export interface Conversion {
  readonly reason: string;
  readonly text: string;
}

function toFloat(text: string, value: Value, cast: string): Conversion | undefined {
  // Other solvers read no sign in a literal.
  if (!isTerm(value))
    return {
      reason: "a number is not a float",
      text: `(${cast} RNE ${text.replace(/^-.*/, (own) => `(- ${own.slice(1)})`)})`,
    };
  const { sort } = value;
  if (sort.kind === "float") return { reason: "formats do not mix", text: `(${cast} RNE ${text})` };
  if (isNumeric(sort)) return { reason: "a number is not a float", text: `(${cast} RNE ${text})` };
  if (sort.kind !== "bitvec") return undefined;
  const reason = "a bit-vector is not a float (to_fp with a rounding mode reads it as a signed integer)";
  return { reason, text: `(${cast} RNE ${text})` };
}

function toBitVector(text: string, value: Value, width: number, isSigned: boolean): Conversion | undefined {
  const reason = "a number is not a bit-vector";
  if (!isTerm(value)) {
    const whole = value.numerator / value.denominator;
    const magnitude = whole < 0n ? -whole : whole;
    if (bitsIn(value) > 0 || whole * value.denominator !== value.numerator || magnitude >> BigInt(width) > 0n)
      return undefined;
    const literal = `(_ bv${magnitude} ${width})`;
    return { reason, text: whole < 0n ? `(bvneg ${literal})` : literal };
  }
  const { sort } = value;
  if (sort.kind === "int") return { reason, text: `((_ int2bv ${width}) ${text})` };
  if (sort.kind === "float")
    return { reason: "a float is not a bit-vector", text: `((_ fp.to_sbv ${width}) RTZ ${text})` };
  if (sort.kind !== "bitvec") return undefined;
  const resize =
    sort.width > width
      ? `extract ${width - 1} 0`
      : `${isSigned ? "sign" : "zero"}_extend ${width - sort.width}`;
  return { reason: "widths do not mix", text: `((_ ${resize}) ${text})` };
}

/** Undefined if the value has the sort already, or no cast leads there. */
export function conversionOf(
  expression: Expression,
  value: Value,
  wanted: Sort,
  isSigned = false,
): Conversion | undefined {
  if (isTerm(value) && value.sort === wanted) return undefined;
  const text = quote(expression);
  if (wanted.kind === "float")
    return toFloat(text, value, `(_ to_fp ${wanted.exponentBits} ${wanted.significandBits})`);
  if (wanted.kind === "bitvec") return toBitVector(text, value, wanted.width, isSigned);
  if (wanted.kind === "real" && isTerm(value) && value.sort.kind === "float")
    return { reason: "a float is not a Real", text: `(fp.to_real ${text})` };
  return undefined;
}

/** For the first of some operands that a cast would give its wanted sort. */
export function adviceOnSorts(
  expressions: readonly Expression[],
  values: readonly Value[],
  wanted: readonly Sort[],
): string | undefined {
  if (values.length !== wanted.length) return undefined;
  for (const [i, value] of values.entries()) {
    const conversion = conversionOf(expressions[i], value, wanted[i]);
    if (conversion) return `${conversion.reason}: write ${conversion.text}`;
  }
  return undefined;
}
