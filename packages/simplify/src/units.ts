// Unit propagation: an asserted literal is true wherever else it appears.
import { BOOL, foldTerms, literalOf, type Term } from "@stagesat/terms";
import type { Context, Fact, Pass } from "./fact.js";
import { type Replacement, Substitution } from "./substitution.js";

export function propagateUnits(context: Context): Pass {
  const { store, checkpoint } = context;
  const holdsFormula = foldTerms<boolean>(
    (term, below) => below.includes(true) || term.operands.some(({ sort }) => sort === BOOL),
    checkpoint,
  );
  return (facts) => {
    const units = new Map<Term, Required<Replacement>>();
    for (const { formula, origin } of facts) {
      const { atom, positive } = literalOf(formula);
      const earlier = units.get(atom);
      if (earlier?.term === store.bool(!positive))
        return [{ formula: store.false, origin: [earlier.origin, origin] }];
      if (atom.operator !== "constant") units.set(atom, earlier ?? { term: store.bool(positive), origin });
    }
    const substitution = new Substitution(context, units);
    return facts.map((fact): Fact => {
      const { atom, positive } = literalOf(fact.formula);
      const { term, origin } = holdsFormula(atom)
        ? substitution.applyBelow(atom)
        : { term: atom, origin: undefined };
      return origin === undefined
        ? fact
        : { formula: positive ? term : store.not(term), origin: [fact.origin, origin] };
    });
  };
}
