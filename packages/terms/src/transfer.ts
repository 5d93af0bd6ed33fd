// Terms of flat sorts as plain data, to cross to another thread without recursion.
import type { Operator } from "./operators.js";
import { internSort } from "./sort.js";
import type { TermStore } from "./store.js";
import type { Term } from "./term.js";
import { postOrder } from "./traverse.js";

export interface PackedTerms {
  readonly nodes: readonly (Omit<Term, "id" | "operands"> & { readonly operands: readonly number[] })[];
  readonly roots: readonly number[];
}

export function packTerms(roots: readonly Term[]): PackedTerms {
  const order = postOrder(roots);
  const positions = new Map(order.map((term, position) => [term, position]));
  const positionOf = (term: Term): number => positions.get(term) as number;
  return {
    nodes: order.map(({ id: _, ...term }) => ({ ...term, operands: term.operands.map(positionOf) })),
    roots: roots.map(positionOf),
  };
}

export function unpackTerms(store: TermStore, { nodes, roots }: PackedTerms): Term[] {
  const terms: Term[] = [];
  const at = (position: number): Term => terms[position];
  for (const { operator, sort, operands, indices, value, name } of nodes) {
    if (operator === "variable") terms.push(store.variable(name, internSort(sort)));
    else if (operator === "constant") terms.push(store.constant(internSort(sort), value));
    else terms.push(store.make(operator as Operator, operands.map(at), indices));
  }
  return roots.map(at);
}
