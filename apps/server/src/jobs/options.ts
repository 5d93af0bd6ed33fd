// The options that a job may have: the solver's own table as a JSON schema, narrowed to what is safe to offer.
import {
  OPTIMIZER_NAMES,
  OPTIONS,
  type OptionDescription,
  type OptionName,
  type SolverOptions,
  type Stage,
} from "@stagesat/session";
import Type, { type TObject, type TSchema } from "typebox";

export interface JobOptions extends Pick<SolverOptions, OptionName> {
  readonly seeds?: number;
}

export const JOB_OPTIONS: Readonly<Record<string, OptionDescription>> = {
  ...OPTIONS,
  timeout: { ...OPTIONS.timeout, help: "seconds for each check-sat, with the parsing before it" },
  optimizers: { ...OPTIONS.optimizers, help: "replace a stage's optimizer by a built-in one" },
  seeds: {
    type: "integer",
    minimum: 1,
    maximum: Number.MAX_SAFE_INTEGER,
    help: "race this many runs, with consecutive seeds; the first with sat or unsat wins",
  },
};

const byStage = (each: TSchema): Record<Stage, TSchema> => ({ s1: each, s2: each, s3: each });
const choice = (choices: readonly string[]): TSchema => Type.String({ enum: [...choices] });

function schemaOf(option: OptionDescription): TSchema {
  const description = option.help;
  switch (option.type) {
    case "boolean":
      return Type.Boolean({ description });
    case "choice":
      return Type.String({ enum: [...option.choices], description });
    case "choices":
      return Type.Array(choice(option.choices), { maxItems: option.choices.length, description });
    case "stages": {
      // Any other optimizer would be a module to import.
      const each = option.each ? schemaOf({ ...option.each, help: description }) : choice(OPTIMIZER_NAMES);
      return Type.Object(byStage(Type.Optional(each)), { additionalProperties: false, description });
    }
    case "integer":
      return Type.Integer({ minimum: option.minimum, maximum: option.maximum, description });
    case "number":
      return Type.Number({ minimum: option.minimum, maximum: option.maximum, description });
  }
}

/** No option outside the table passes, so none can reach the session. `maxima` lowers the table's own. */
export function optionsSchema(maxima: Readonly<Record<string, number>> = {}): TObject {
  const properties = Object.entries(JOB_OPTIONS).map(([name, option]) => [
    name,
    Type.Optional(
      schemaOf(name in maxima ? ({ ...option, maximum: maxima[name] } as OptionDescription) : option),
    ),
  ]);
  return Type.Object(Object.fromEntries(properties), { additionalProperties: false });
}
