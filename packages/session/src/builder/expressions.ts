// Wraps the terms of one store as typed expressions, and unwraps them again.
import {
  applySymbol,
  BOOL,
  numberToFloat,
  type Sort,
  SortError,
  softfloat,
  type Term,
  TermStore,
} from "@stagesat/terms";
import { bitVectorOf } from "./bit-vectors.js";
import { floatOf } from "./floats.js";
import { castBetween, integerBits, type Reading, sortOf } from "./sorts.js";
import type { BitVector, Condition, Float, FloatFormat, Rounding } from "./types.js";
import type { Expression, Wrapper } from "./wrapper.js";

export class Expressions implements Wrapper {
  readonly store: TermStore = new TermStore();
  readonly #terms = new WeakMap<object, Term>();

  termOf(expression: Expression): Term {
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
      this.condition(
        applySymbol(this.store, symbol, [term, ...others.map((other) => this.operand(other, BOOL))]),
      );
    const choose = (
      chosen: Float<FloatFormat> | BitVector,
      otherwise: Expression | number | bigint,
    ): Expression => {
      const first = this.termOf(chosen);
      const choice = this.store.make("ite", [term, first, this.operand(otherwise, first.sort)]);
      if (first.sort === BOOL) return this.condition(choice);
      return "format" in chosen ? this.float(choice, chosen.format) : this.bitVector(choice);
    };
    return this.#remember<Condition>(term, {
      not: () => join("not", []),
      and: (...others) => join("and", others),
      or: (...others) => join("or", others),
      implies: (other) => join("=>", [other]),
      choose: choose as Condition["choose"],
    });
  }

  float<Format extends FloatFormat>(term: Term, format: Format): Float<Format> {
    return this.#remember(term, floatOf(this, term, format));
  }

  bitVector<Width extends number>(term: Term): BitVector<Width> {
    return this.#remember(term, bitVectorOf<Width>(this, term));
  }

  operand(operand: Expression | number | bigint, sort: Sort, reading?: Reading): Term {
    if (sort.kind === "float" && typeof operand === "number")
      return this.store.constant(sort, numberToFloat(sort, operand));
    if (sort.kind === "bitvec" && (typeof operand === "number" || typeof operand === "bigint"))
      return this.store.constant(sort, integerBits(operand, sort.width, reading));
    if (sort.kind === "float" && typeof operand === "bigint")
      throw new TypeError(`a float needs a number, but found the bigint ${operand}`);
    const term = this.termOf(operand as Expression);
    if (term.sort === sort) return term;
    throw new SortError(
      `the operand must be ${sort.name}, not ${term.sort.name}; convert it with ${castBetween(term.sort, sort)}`,
    );
  }

  mode(rounding: Rounding = "RNE"): Term {
    if (softfloat.ROUNDING_MODES.includes(rounding)) return this.store.mode(rounding);
    throw new TypeError(`unknown rounding ${rounding}: use ${softfloat.ROUNDING_MODES.join(", ")}`);
  }

  #remember<Own extends object>(term: Term, expression: Own): Own {
    this.#terms.set(expression, term);
    return expression;
  }
}
