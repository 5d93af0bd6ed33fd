// From some values that an analysis found, to a total model.
import { emptyModel, isFlat, type Model, type Term, type Value } from "@stagesat/terms";

/** The model with other values for some variables. */
export function modelWith(
  given: Iterable<readonly [Term, Value]>,
  { values, choices, theories }: Model = emptyModel(),
): Model {
  const changes = new Map(given);
  const [flat, others] = [true, false].map((wanted) =>
    [...changes].filter(([{ sort }]) => isFlat(sort) === wanted),
  );
  const model = { values: new Map([...values, ...(flat as [Term, bigint][])]), choices };
  if (!theories && others.length === 0) return model;
  return {
    ...model,
    theories: {
      sizes: new Map(),
      witnesses: new Map(),
      ...theories,
      values: new Map([...(theories?.values ?? []), ...others]),
      definitions: new Map([...(theories?.definitions ?? [])].filter(([variable]) => !changes.has(variable))),
    },
  };
}
