// An equation for a variable is its definition, and so is an axiom that gives a function's value everywhere.
import { type Fact, type Replacement, Substitution } from "@stagesat/simplify";
import { bodyOf, boundBy, isVariable, lambda, literalOf, type Term, type TermStore } from "@stagesat/terms";
import type { Context } from "./context.js";

/** The ways to read a formula as "this term has that value". */
function equationsIn(store: TermStore, formula: Term): (readonly Term[])[] {
  const { atom, positive } = literalOf(formula);
  return atom.operator === "=" && positive
    ? [atom.operands, atom.operands.toReversed()]
    : [[atom, store.bool(positive)]];
}

function definitionsIn(store: TermStore, formula: Term): (readonly Term[])[] {
  if (formula.operator !== "forall") return equationsIn(store, formula).filter(([side]) => isVariable(side));
  const variables = boundBy(formula);
  return equationsIn(store, bodyOf(formula)).flatMap(([{ operator, operands }, value]) => {
    const [callee, ...indices] = operands;
    const isHead = operator === "select" && isVariable(callee) && indices.length === variables.length;
    return isHead && variables.every((variable) => indices.includes(variable))
      ? [[callee, lambda(store, indices, value)]]
      : [];
  });
}

/** Replaces the variables that have a definition, and drops the facts that gave one. */
export function applyDefinitions(context: Context, facts: readonly Fact[]): readonly Fact[] {
  const replacements = new Map<Term, Replacement>();
  const defined = facts.map(({ formula, origin }) => {
    context.checkpoint?.();
    const [variable, term] =
      definitionsIn(context.store, formula).find(([own]) => !replacements.has(own)) ?? [];
    if (variable) replacements.set(variable, { term, origin });
    return variable;
  });
  if (replacements.size === 0) return facts;
  // It deletes each replacement that would close a cycle.
  const substitution = new Substitution(context, replacements);
  for (const variable of replacements.keys()) {
    const { term } = substitution.apply(variable);
    if (replacements.has(variable)) context.definitions.set(variable, term);
  }
  return facts.flatMap((fact, i) => {
    if (replacements.has(defined[i])) return [];
    const { term, origin } = substitution.apply(fact.formula);
    return origin === undefined ? fact : { formula: term, origin: [fact.origin, origin] };
  });
}
