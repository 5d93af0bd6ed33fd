// Wraps the terms of one store as typed expressions, and unwraps them again.
import {
  applySymbol,
  FLOAT16,
  FLOAT32,
  FLOAT64,
  type FloatSort,
  numberToFloat,
  softfloat,
  type Term,
  TermStore,
} from "@stagesat/terms";
import type { Condition, Float, FloatFormat, Operand, Rounding } from "./types.js";

const SORTS: Record<FloatFormat, FloatSort> = { binary16: FLOAT16, binary32: FLOAT32, binary64: FLOAT64 };

export function sortOf(format: FloatFormat): FloatSort {
  if (Object.hasOwn(SORTS, format)) return SORTS[format];
  throw new TypeError(`unknown format ${format}: use ${Object.keys(SORTS).join(", ")}`);
}

export class Expressions {
  readonly store: TermStore = new TermStore();
  readonly #terms = new WeakMap<object, Term>();

  termOf(expression: Condition | Float<FloatFormat>): Term {
    const term = this.#terms.get(expression);
    if (term) return term;
    const found = typeof expression === "object" && expression ? "another object" : String(expression);
    throw new TypeError(`expected an expression of these constraints, but found ${found}`);
  }

  constant(value: number, format: FloatFormat): Term {
    return this.store.constant(sortOf(format), numberToFloat(sortOf(format), value));
  }

  condition(term: Term): Condition {
    const join = (symbol: string, others: Condition[]): Condition =>
      this.condition(applySymbol(this.store, symbol, [term, ...others.map((other) => this.termOf(other))]));
    return this.#remember<Condition>(term, {
      not: () => join("not", []),
      and: (...others) => join("and", others),
      or: (...others) => join("or", others),
      implies: (other) => join("=>", [other]),
      choose: (chosen, otherwise) => {
        const branches = [this.termOf(chosen), this.#operand(otherwise, chosen.format)];
        return this.float(this.store.make("ite", [term, ...branches]), chosen.format);
      },
    });
  }

  float<Format extends FloatFormat>(term: Term, format: Format): Float<Format> {
    const apply = (symbol: string, before: Term[], others: Operand<Format>[]): Term =>
      applySymbol(this.store, symbol, [
        ...before,
        term,
        ...others.map((other) => this.#operand(other, format)),
      ]);
    const exact = (symbol: string, ...others: Operand<Format>[]): Float<Format> =>
      this.float(apply(symbol, [], others), format);
    const rounded = (symbol: string, rounding?: Rounding, ...others: Operand<Format>[]): Float<Format> =>
      this.float(apply(symbol, [this.#mode(rounding)], others), format);
    const test = (symbol: string, ...others: Operand<Format>[]): Condition =>
      this.condition(apply(symbol, [], others));
    return this.#remember<Float<Format>>(term, {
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
        return this.float(
          this.store.make("fp.from_float", [this.#mode(rounding), term], [exponentBits, significandBits]),
          target,
        );
      },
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
    });
  }

  #remember<Expression extends object>(term: Term, expression: Expression): Expression {
    this.#terms.set(expression, term);
    return expression;
  }

  #operand(operand: Operand<FloatFormat>, format: FloatFormat): Term {
    return typeof operand === "number" ? this.constant(operand, format) : this.termOf(operand);
  }

  #mode(rounding: Rounding = "RNE"): Term {
    if (softfloat.ROUNDING_MODES.includes(rounding)) return this.store.mode(rounding);
    throw new TypeError(`unknown rounding ${rounding}: use ${softfloat.ROUNDING_MODES.join(", ")}`);
  }
}
