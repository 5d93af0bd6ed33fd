import type { Operator, Term, TermStore } from "@stagesat/terms";

export interface Builder {
  readonly store: TermStore;
  /** Makes a term, and rewrites it in turn. */
  make(operator: Operator, operands: readonly Term[], indices?: readonly number[]): Term;
}

/** A rewrite that keeps a term's value under every model. It may assume that the operands are rewritten. */
export interface Rule {
  readonly name: string;
  readonly operators: readonly Operator[];
  /** Returns nothing, or false, when the pattern does not match. */
  apply(term: Term, builder: Builder): Term | false | undefined;
}
