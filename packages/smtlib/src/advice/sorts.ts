// Advice on a sort that is misspelt, or named as in another language.
import type { Expression } from "../expression.js";
import { didYouMean, quote } from "./wording.js";

const FOREIGN: readonly (readonly [RegExp, string])[] = [
  [/^(float|fp|floatingpoint)$/i, "Float32, Float64 or (_ FloatingPoint exponent significand)"],
  [/^(double|number)$/i, "Float64"],
  [/^single$/i, "Float32"],
  [/^half$/i, "Float16"],
  [/^(?:f|fp|binary|float_?)(16|32|64|128)(?:_t)?$/i, "Float$1"],
  [/^(?:[iu]|u?int|bv|bitvec(?:tor)?)([1-9]\d{0,3})(?:_t)?$/i, "(_ BitVec $1)"],
  [/^(bv|bitvec|bitvector)$/i, "(_ BitVec width)"],
  [/^boolean$/i, "Bool"],
  [/^integer$/i, "Int"],
];

export function adviceOnSort(expression: Expression, known: readonly Iterable<string>[]): string | undefined {
  const [head, ...indices] = expression.type === "list" ? expression.items : [expression];
  if (head.type === "list") return undefined;
  const name = head.value;
  if (indices.length > 0 && indices.every(({ type }) => type === "number")) {
    const isFloat = /^f/i.test(name);
    if (indices.length === (isFloat ? 2 : 1))
      return `write (_ ${isFloat ? "FloatingPoint" : "BitVec"} ${indices.map(quote).join(" ")})`;
  }
  const [pattern, sort] = FOREIGN.find(([own]) => own.test(name)) ?? [];
  return pattern && sort ? `write ${name.replace(pattern, sort)}` : didYouMean(name, ...known);
}
