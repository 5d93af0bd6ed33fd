import type { Random } from "@stagesat/optimizer";
import { emptyModel, type Model, satisfies, type Term, variablesOf } from "@stagesat/terms";
import { everyValue, randomValue } from "./values.js";

export function randomModel(random: Random, variables: readonly Term[]): Model {
  const model = emptyModel();
  for (const variable of variables) model.values.set(variable, randomValue(random, variable.sort));
  return model;
}

/** Every assignment to variables of small sorts. */
export function* everyModel(variables: readonly Term[]): Generator<Model> {
  const domains = variables.map(({ sort }) => everyValue(sort));
  for (let index = domains.reduce((count, domain) => count * domain.length, 1) - 1; index >= 0; index--) {
    const model = emptyModel();
    let rest = index;
    for (const [i, domain] of domains.entries()) {
      model.values.set(variables[i], domain[rest % domain.length]);
      rest = Math.floor(rest / domain.length);
    }
    yield model;
  }
}

/** Brute force. Unspecified results keep their default, so only a model found is conclusive for those. */
export function findModel(assertions: readonly Term[]): Model | undefined {
  for (const model of everyModel(variablesOf(assertions))) if (satisfies(model, assertions)) return model;
  return undefined;
}

export const totalWidth = (assertions: readonly Term[]): number =>
  variablesOf(assertions).reduce((sum, { sort }) => sum + sort.width, 0);
