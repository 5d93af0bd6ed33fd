import type { Operator } from "./operators.js";
import type { FloatSort, Sort } from "./sort.js";

/**
 * The operators that no engine knows. Each is total: where the standard leaves a result open, the symbol stands for
 * an `ite` between the operator and a function that the model chooses.
 */
export type TheoryOperator =
  /** A whole number of sort Int or Real, or the element with that number of a declared sort. */
  | "number"
  /** A variable of a binder. The binder has its variables as operands, and then its body. */
  | "bound"
  | "forall"
  | "lambda"
  | "select"
  | "store"
  | "const"
  /** Their indices are the number of the constructor, and of the field. */
  | "construct"
  | "is"
  | "field"
  | "+"
  | "*"
  | "/"
  | "div"
  | "<="
  | "to_real"
  | "to_int"
  | "bv2nat"
  | "int2bv"
  | "fp.to_real"
  | "fp.from_real";

/** A node of the shared graph. Equal terms of one store are the same object. */
export interface Term {
  /** Unique in its store, and greater than the ids of its operands. */
  readonly id: number;
  readonly operator: Operator | TheoryOperator | "constant" | "variable";
  readonly sort: Sort;
  readonly operands: readonly Term[];
  /** The numerals of an indexed operator, as in `(_ extract 7 0)`. */
  readonly indices: readonly number[];
  /** A constant's bit pattern, or a number. */
  readonly value: bigint;
  /** A variable's name. */
  readonly name: string;
}

export const isConstant = (term: Term): boolean => term.operator === "constant";
export const isVariable = (term: Term): boolean => term.operator === "variable";

/** The sort of a term that is known to be a float. */
export const formatOf = (term: Term): FloatSort => term.sort as FloatSort;
