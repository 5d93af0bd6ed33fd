// Runs the passes to a fixed point.
import { type Checkpoint, evaluator, type Model, type Term, type TermStore } from "@stagesat/terms";
import { tightenBounds } from "./bounds.js";
import { eliminateVariables } from "./eliminate.js";
import type { Context, Fact } from "./fact.js";
import { flatten } from "./flatten.js";
import { rewrite } from "./rewrite.js";
import { propagateUnits } from "./units.js";

/** A round is linear, but a chain of implications can need a round for each link. Real input needs a few. */
const MOST_ROUNDS = 16;

export interface SimplifyOptions {
  /** False keeps every variable. */
  readonly eliminate?: boolean;
  readonly checkpoint?: Checkpoint;
}

export interface Simplified {
  /** They have a model exactly when the assertions do. After a contradiction there is just one: false. */
  readonly facts: readonly Fact[];
  /** Makes a model of the facts into one of the assertions, by adding the eliminated variables. */
  extend(model: Model, checkpoint?: Checkpoint): void;
}

export const asFacts = (assertions: readonly Term[]): Fact[] =>
  assertions.map((formula, origin) => ({ formula, origin }));

export function simplify(
  store: TermStore,
  assertions: readonly Term[],
  options: SimplifyOptions = {},
): Simplified {
  const context: Context = { store, definitions: [], checkpoint: options.checkpoint };
  const [split, elimination] = [
    flatten(context),
    options.eliminate === false ? [] : [eliminateVariables(context)],
  ];
  const passes = [rewrite(context), split, propagateUnits(context), tightenBounds(context), ...elimination];
  let facts = split(asFacts(assertions));
  for (let step = 0, unchanged = 0; unchanged < passes.length && step < MOST_ROUNDS * passes.length; step++) {
    const before = facts;
    facts = passes[step % passes.length](before);
    unchanged =
      facts.length === before.length && facts.every((fact, i) => fact === before[i]) ? unchanged + 1 : 0;
    const contradiction = facts.find(({ formula }) => formula === store.false);
    if (contradiction) return { facts: [contradiction], extend: () => {} };
  }
  return {
    facts,
    extend(model, checkpoint) {
      // A definition mentions only variables that were eliminated later, or never.
      const evaluate = evaluator(model, { checkpoint });
      for (const { variable, term } of context.definitions.toReversed())
        model.values.set(variable, evaluate(term));
    },
  };
}
