// The options that a job may have: the solver's own table as a JSON schema, narrowed to what is safe to offer.
import {
  OPTIMIZER_NAMES,
  OPTIONS,
  type OptionDescription,
  type OptionName,
  type SolverOptions,
} from "@stagesat/session";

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
    help: "race this many runs, with consecutive seeds; the first with sat or unsat, and each objective optimal, wins",
  },
};

type JsonSchema = Readonly<Record<string, unknown>>;

export interface ObjectSchema extends JsonSchema {
  readonly properties: Readonly<Record<string, JsonSchema>>;
}

const choice = (choices: readonly string[]): JsonSchema => ({ type: "string", enum: [...choices] });
const only = (properties: ObjectSchema["properties"]): ObjectSchema => ({
  type: "object",
  properties,
  additionalProperties: false,
});

function schemaOf(option: OptionDescription): JsonSchema {
  const description = option.help;
  switch (option.type) {
    case "boolean":
      return { type: "boolean", description };
    case "choice":
      return { ...choice(option.choices), description };
    case "choices":
      return { type: "array", items: choice(option.choices), maxItems: option.choices.length, description };
    case "stages": {
      // Any other optimizer would be a module to import.
      const each = option.each ? schemaOf({ ...option.each, help: description }) : choice(OPTIMIZER_NAMES);
      return { ...only({ s1: each, s2: each, s3: each }), description };
    }
    case "integer":
    case "number":
      return { type: option.type, minimum: option.minimum, maximum: option.maximum, description };
  }
}

/** No option outside the table passes, so none can reach the session. `maxima` lowers the table's own. */
export function optionsSchema(maxima: Readonly<Record<string, number>> = {}): ObjectSchema {
  const properties = Object.entries(JOB_OPTIONS).map(([name, option]) => [
    name,
    schemaOf(name in maxima ? ({ ...option, maximum: maxima[name] } as OptionDescription) : option),
  ]);
  return only(Object.fromEntries(properties));
}
