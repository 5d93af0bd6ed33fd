// From a point of the error analysis, which has a number for each variable, to exact values.
import {
  emptyModel,
  FLOAT64,
  isFlat,
  type Model,
  numberToFloat,
  rational,
  type Term,
  type Value,
} from "@stagesat/terms";

const valueNear = ({ sort }: Term, x: number): Value =>
  sort.kind === "float" ? numberToFloat(sort, x) : rational.ofFloat(FLOAT64, numberToFloat(FLOAT64, x));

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

export const valuesAt = (point: ReadonlyMap<Term, number>): [Term, Value][] =>
  [...point].map(([variable, x]) => [variable, valueNear(variable, x)]);
