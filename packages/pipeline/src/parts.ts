// Prepares assertions for the engines: simplified, and cut into parts that share no variable.
import { searchSpace } from "@stagesat/objective";
import {
  asFacts,
  dependsOn,
  type Fact,
  independentComponents,
  type Simplified,
  simplify,
} from "@stagesat/simplify";
import {
  type Checkpoint,
  isVariable,
  type Model,
  partialFunctionOf,
  postOrder,
  satisfies,
  type Term,
  type TermStore,
} from "@stagesat/terms";
import type { Part } from "./engines/contract.js";
import type { Plan } from "./plan.js";

/** Up to this many components are each a part. */
const SEPARATE_PARTS = 16;

export interface Prepared extends Simplified {
  readonly parts: readonly (readonly Fact[])[];
}

/** A part costs a module, and an evaluation costs the part's size. Very many components balance the two. */
function grouped(components: Fact[][]): Fact[][] {
  if (components.length <= SEPARATE_PARTS) return components;
  const size = Math.floor(Math.sqrt(components.length / SEPARATE_PARTS));
  return Array.from({ length: Math.ceil(components.length / size) }, (_, i) =>
    components.slice(i * size, (i + 1) * size).flat(),
  );
}

export function prepare(
  store: TermStore,
  assertions: readonly Term[],
  plan: Plan,
  checkpoint: Checkpoint,
): Prepared {
  if (!plan.simplify) {
    const facts = asFacts(assertions);
    return { facts, parts: [facts], extend: () => {} };
  }
  const simplified = simplify(store, assertions, { eliminate: plan.eliminate, checkpoint });
  return { ...simplified, parts: grouped(independentComponents(simplified.facts, checkpoint)) };
}

/** `retractable` holds indices of assertions. */
export function partsOf(
  store: TermStore,
  { parts }: Prepared,
  plan: Plan,
  retractable: readonly number[],
  checkpoint: Checkpoint,
): Part[] {
  const isRetractable = retractable.length > 0 ? dependsOn(new Set(retractable)) : () => false;
  return parts.map((facts, index) => {
    const formulas = facts.map(({ formula }) => formula);
    const space = plan.engines.includes("search") ? searchSpace(store, formulas, checkpoint) : undefined;
    return {
      index,
      formulas,
      space,
      retractable: new Set(facts.filter(isRetractable).map(({ formula }) => formula)),
    };
  });
}

/** The model's values for the variables of a part, if they satisfy it whatever the other parts choose. */
export function partialModelOf({ formulas }: Part, model: Model, checkpoint: Checkpoint): Model | undefined {
  const terms = postOrder(formulas);
  if (terms.some(partialFunctionOf) || !satisfies(model, formulas, checkpoint)) return undefined;
  const values = new Map(
    terms.filter(isVariable).map((variable) => [variable, model.values.get(variable) ?? 0n]),
  );
  return { values, choices: new Map() };
}
