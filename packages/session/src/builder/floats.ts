// The methods of a float.
import { applySymbol, type Operator, type Term } from "@stagesat/terms";
import { sortOf, sortOfWidth } from "./sorts.js";
import type { Condition, Float, FloatFormat, Operand, Rounding } from "./types.js";
import type { Wrapper } from "./wrapper.js";

export function floatOf<Format extends FloatFormat>(
  expressions: Wrapper,
  term: Term,
  format: Format,
): Float<Format> {
  const { store } = expressions;
  const apply = (symbol: string, before: Term[], others: Operand<Format>[]): Term =>
    applySymbol(store, symbol, [
      ...before,
      term,
      ...others.map((other) => expressions.operand(other, term.sort)),
    ]);
  const exact = (symbol: string, ...others: Operand<Format>[]): Float<Format> =>
    expressions.float(apply(symbol, [], others), format);
  const rounded = (symbol: string, rounding?: Rounding, ...others: Operand<Format>[]): Float<Format> =>
    expressions.float(apply(symbol, [expressions.mode(rounding)], others), format);
  const test = (symbol: string, ...others: Operand<Format>[]): Condition =>
    expressions.condition(apply(symbol, [], others));
  const toInteger =
    (operator: Operator): Float["toSigned"] =>
    (width, rounding = "RTZ") =>
      expressions.bitVector(
        store.make(operator, [expressions.mode(rounding), term], [sortOfWidth(width).width]),
      );
  return {
    format,
    add: (other, rounding) => rounded("fp.add", rounding, other),
    sub: (other, rounding) => rounded("fp.sub", rounding, other),
    mul: (other, rounding) => rounded("fp.mul", rounding, other),
    div: (other, rounding) => rounded("fp.div", rounding, other),
    fma: (factor, addend, rounding) => rounded("fp.fma", rounding, factor, addend),
    sqrt: (rounding) => rounded("fp.sqrt", rounding),
    round: (rounding) => rounded("fp.roundToIntegral", rounding),
    rem: (other) => exact("fp.rem", other),
    min: (other) => exact("fp.min", other),
    max: (other) => exact("fp.max", other),
    neg: () => exact("fp.neg"),
    abs: () => exact("fp.abs"),
    to: (target, rounding) => {
      const { exponentBits, significandBits } = sortOf(target);
      return expressions.float(
        store.make("fp.from_float", [expressions.mode(rounding), term], [exponentBits, significandBits]),
        target,
      );
    },
    toSigned: toInteger("fp.to_sbv"),
    toUnsigned: toInteger("fp.to_ubv"),
    toBits: () => expressions.bitVector(store.make("fp.to_ieee_bv", [term])),
    lt: (other) => test("fp.lt", other),
    le: (other) => test("fp.leq", other),
    gt: (other) => test("fp.gt", other),
    ge: (other) => test("fp.geq", other),
    eq: (other) => test("fp.eq", other),
    is: (other) => test("=", other),
    between: (low, high) => test("fp.geq", low).and(test("fp.leq", high)),
    isNaN: () => test("fp.isNaN"),
    isInfinite: () => test("fp.isInfinite"),
    isFinite: () => test("fp.isNaN").or(test("fp.isInfinite")).not(),
    isZero: () => test("fp.isZero"),
    isSubnormal: () => test("fp.isSubnormal"),
    isNormal: () => test("fp.isNormal"),
    isNegative: () => test("fp.isNegative"),
  };
}
