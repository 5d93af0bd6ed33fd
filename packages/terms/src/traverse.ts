// Walks over the shared graph. Each visits a term once, and none recurses on depth.
import { stepsOf } from "./cost.js";
import { isVariable, type Term } from "./term.js";

/**
 * Called often during long work, which it abandons by throwing. It is told the work of the coming step in
 * microseconds, where that is far more than one.
 */
export type Checkpoint = (steps?: number) => void;

/**
 * The terms under the roots, each after its operands. Terms in `seen` are passed over with all that
 * is below them, and the terms returned are added to it.
 */
export function postOrder(roots: Iterable<Term>, seen: Set<Term> = new Set()): Term[] {
  const order: Term[] = [];
  const path: Term[] = [];
  const cursors: number[] = [];
  const enter = (term: Term): void => {
    if (seen.has(term)) return;
    seen.add(term);
    path.push(term);
    cursors.push(0);
  };
  for (const root of roots) {
    enter(root);
    while (path.length > 0) {
      const depth = path.length - 1;
      const { operands } = path[depth];
      if (cursors[depth] < operands.length) {
        enter(operands[cursors[depth]++]);
      } else {
        order.push(path.pop() as Term);
        cursors.pop();
      }
    }
  }
  return order;
}

export const variablesOf = (roots: Iterable<Term>): Term[] => postOrder(roots).filter(isVariable);

/** A bottom-up function on terms, which remembers its results from call to call. */
export function foldTerms<Result>(
  combine: (term: Term, operands: Result[]) => Result,
  checkpoint?: Checkpoint,
): (root: Term) => Result {
  const results = new Map<Term, Result>();
  const pending: Term[] = [];
  return (root) => {
    const known = results.get(root);
    if (known !== undefined) return known;
    const floor = pending.length;
    pending.push(root);
    while (pending.length > floor) {
      const depth = pending.length;
      const term = pending[depth - 1];
      if (!results.has(term)) {
        const { operands } = term;
        const values = new Array<Result>(operands.length);
        for (let i = operands.length - 1; i >= 0; i--) {
          const value = results.get(operands[i]);
          if (value !== undefined || results.has(operands[i])) values[i] = value as Result;
          else pending.push(operands[i]);
        }
        if (pending.length > depth) continue;
        checkpoint?.(stepsOf(term));
        results.set(term, combine(term, values));
      }
      pending.pop();
    }
    return results.get(root) as Result;
  };
}

/** A formula that must hold (`positive`) or must fail. It is never a `not`. */
export interface Literal {
  readonly atom: Term;
  readonly positive: boolean;
}

export function literalOf(formula: Term, positive = true): Literal {
  let atom = formula;
  let sign = positive;
  for (; atom.operator === "not"; sign = !sign) atom = atom.operands[0];
  return { atom, positive: sign };
}

/**
 * What the formulas assert unconditionally: their conjuncts, through `not`, `and` and negated `or`.
 * `seen` carries over between calls that should not repeat each other's conjuncts.
 */
export function conjunctsOf(formulas: readonly Term[], seen: Set<number> = new Set()): Literal[] {
  const conjuncts: Literal[] = [];
  const pending = formulas.map((formula) => literalOf(formula)).reverse();
  for (let literal = pending.pop(); literal; literal = pending.pop()) {
    const { atom, positive } = literal;
    const key = 2 * atom.id + Number(positive);
    if (seen.has(key)) continue;
    seen.add(key);
    if (atom.operator !== (positive ? "and" : "or")) conjuncts.push(literal);
    else
      for (let i = atom.operands.length - 1; i >= 0; i--) pending.push(literalOf(atom.operands[i], positive));
  }
  return conjuncts;
}
