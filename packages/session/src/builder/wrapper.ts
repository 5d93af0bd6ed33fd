import type { Sort, Term, TermStore } from "@stagesat/terms";
import type { Reading } from "./sorts.js";
import type { BitVector, Condition, Float, FloatFormat, Rounding } from "./types.js";

export type Expression = Condition | Float<FloatFormat> | BitVector;

/** What the methods of an expression need: the way from terms to expressions, and back. */
export interface Wrapper {
  readonly store: TermStore;
  condition(term: Term): Condition;
  float<Format extends FloatFormat>(term: Term, format: Format): Float<Format>;
  bitVector<Width extends number>(term: Term): BitVector<Width>;
  termOf(expression: Expression): Term;
  /** An expression of this sort, or a plain number as a constant of it. */
  operand(operand: Expression | number | bigint, sort: Sort, reading?: Reading): Term;
  mode(rounding?: Rounding): Term;
}
