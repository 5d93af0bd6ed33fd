import type { Operator } from "./operators.js";
import type { FloatSort, Sort } from "./sort.js";

/** A node of the shared graph. Equal terms of one store are the same object. */
export interface Term {
  /** Unique in its store, and greater than the ids of its operands. */
  readonly id: number;
  readonly operator: Operator | "constant" | "variable";
  readonly sort: Sort;
  readonly operands: readonly Term[];
  /** The numerals of an indexed operator, as in `(_ extract 7 0)`. */
  readonly indices: readonly number[];
  /** A constant's bit pattern. */
  readonly value: bigint;
  /** A variable's name. */
  readonly name: string;
}

export const isConstant = (term: Term): boolean => term.operator === "constant";
export const isVariable = (term: Term): boolean => term.operator === "variable";

/** The sort of a term that is known to be a float. */
export const formatOf = (term: Term): FloatSort => term.sort as FloatSort;
