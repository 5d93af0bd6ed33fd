// Solves an index such as p + 4x for its bound variable, so that each place that is read suggests a value for it.
// Any instance of a quantifier is sound, so a solution need only be right where there is one.
import { INT, numberIn, type Term, type TermStore } from "@stagesat/terms";
import type { Context } from "../context.js";

/** Operations between an index and its variable. */
const MOST_STEPS = 8;

const INVERTIBLE: ReadonlySet<string> = new Set(["+", "*", "bvadd", "bvneg", "sign_extend", "concat"]);

type Inverse = (result: Term) => Term;

function negated(store: TermStore, term: Term): Term {
  const { sort } = term;
  if (sort.kind === "bitvec") return store.make("bvneg", [term]);
  return numberIn(term)?.denominator === 1n
    ? store.number(sort, -term.value)
    : store.node("*", sort, [store.number(sort, -1n), term]);
}

/** From the value of a term to that of its one open operand. The others are closed and lowered. */
function inverseOf(store: TermStore, term: Term, open: Term, others: readonly Term[]): Inverse | undefined {
  const lowBits: Inverse = (result) => store.make("extract", [result], [open.sort.width - 1, 0]);
  switch (term.operator) {
    case "+":
    case "bvadd":
      return (result) => store.rebuild(term, [result, ...others.map((other) => negated(store, other))]);
    case "bvneg":
      return (result) => negated(store, result);
    case "*": {
      const factor = term.sort === INT ? numberIn(others[0])?.numerator : undefined;
      if (factor === -1n) return (result) => negated(store, result);
      return factor ? (result) => store.node("div", INT, [result, others[0]]) : undefined;
    }
    case "sign_extend":
      return lowBits;
    case "concat":
      return open === term.operands[1] ? lowBits : undefined;
    default:
      return undefined;
  }
}

/** The variable of an index, and how to get it from the index's value. */
export function solved(
  { store, looseIn }: Context,
  index: Term,
  variables: ReadonlySet<Term>,
  lower: (term: Term) => Term,
): [Term, Inverse] | undefined {
  const isClosed = (term: Term): boolean => looseIn(term).size === 0;
  const path = [index];
  for (let at = index; !variables.has(at); path.push(at)) {
    const open = at.operands.filter((operand) => !isClosed(operand));
    if (open.length !== 1 || path.length > MOST_STEPS || !INVERTIBLE.has(at.operator)) return undefined;
    [at] = open;
  }
  const inverses = path
    .slice(0, -1)
    .map((term, i) => inverseOf(store, term, path[i + 1], term.operands.filter(isClosed).map(lower)));
  if (!inverses.every((inverse) => inverse !== undefined)) return undefined;
  return [path[path.length - 1], (place) => inverses.reduce((result, inverse) => inverse(result), place)];
}
