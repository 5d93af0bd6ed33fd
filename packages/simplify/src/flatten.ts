// Splits conjunctions into facts of their own, and drops those that are repeated or true.
import { conjunctsOf } from "@stagesat/terms";
import { type Context, type Pass, withFormula } from "./fact.js";

export function flatten({ store, checkpoint }: Context): Pass {
  return (facts) => {
    const seen = new Set<number>();
    return facts.flatMap((fact) =>
      conjunctsOf([fact.formula], seen).flatMap(({ atom, positive }) => {
        checkpoint?.();
        const formula = positive ? atom : store.not(atom);
        return formula === store.true ? [] : withFormula(fact, formula);
      }),
    );
  };
}
