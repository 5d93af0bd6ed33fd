// The answer to one `check-sat`, as plain data.
import type { CircuitSize, Phase, ProofName } from "@stagesat/pipeline";
import type { ModelValue, ModelValues } from "./values.js";

/** An assertion or an assumption, and where the script states it. */
export interface AssertionReference {
  readonly line: number;
  readonly column: number;
  /** Its `:named` label. */
  readonly name?: string;
  /** Its text, cut short if it is long. */
  readonly text: string;
}

export interface Violation extends AssertionReference {
  /** By how many ULPs it is missed: summed over `and`, and the least over `or`. */
  readonly ulps: number;
}

/** An assertion that needs a theory which StageSAT lacks, or that a candidate could not be checked against. */
export interface UnusedAssertion extends AssertionReference {
  readonly reason: string;
}

export interface ResultStatistics {
  readonly seconds: Readonly<Record<Phase | "parse" | "fallback" | "total", number>>;
  readonly evaluations: number;
  /** What was bit-blasted, if anything was. */
  readonly circuit?: CircuitSize;
}

export type Answer<Value = ModelValue> =
  | { readonly verdict: "sat"; readonly model: Readonly<Record<string, Value>> }
  | {
      readonly verdict: "unsat";
      readonly technique: ProofName | "fallback";
      readonly core: readonly AssertionReference[];
    }
  | {
      readonly verdict: "unsat-guess" | "timeout";
      /** The least value of the objective, if the search got as far as scoring a point. */
      readonly score?: number;
      /** With the `explain` option. */
      readonly violated?: readonly Violation[];
      /** Why the work fell short, if an assertion was refused or a limit was reached. */
      readonly incomplete?: string;
    };

/** Present when the fallback was asked. Without a `failure`, the verdict is that solver's. */
export interface FallbackReport {
  readonly name: string;
  /** True when it gave a model, and every assertion was evaluated under that. */
  readonly checked: boolean;
  readonly failure?: string;
}

export type CheckResult<Value = ModelValue> = Answer<Value> & {
  readonly statistics: ResultStatistics;
  readonly fallback?: FallbackReport;
  /** Why an engine gave way to the others, if one did. */
  readonly notes?: readonly string[];
  readonly unused?: readonly UnusedAssertion[];
};

/** The reply to a command other than `check-sat`, and where the script has that command. */
export interface Reply {
  /** Its name, such as `get-value`. */
  readonly command: string;
  readonly line: number;
  readonly column: number;
  /** As SMT-LIB prints it. A query with nothing to report gives `(error …)`. */
  readonly text: string;
}

/** A value that JSON can hold. `bits` is hexadecimal, and `value` is `decimal` where JSON has no number for it. */
export interface JsonValue extends Omit<ModelValue, "value" | "bits" | "fields" | "entries" | "otherwise"> {
  readonly value: number | boolean | string;
  readonly bits: string;
  readonly fields?: Readonly<Record<string, JsonValue>>;
  readonly entries?: readonly { readonly indices: readonly JsonValue[]; readonly element: JsonValue }[];
  readonly otherwise?: JsonValue;
}

export type JsonResult = CheckResult<JsonValue>;

function jsonValue({ value, bits, fields, entries, otherwise, ...rest }: ModelValue): JsonValue {
  const fits =
    typeof value === "boolean" ||
    typeof value === "string" ||
    (Number.isFinite(value) && !Object.is(value, -0));
  return {
    ...rest,
    value: fits ? (value as JsonValue["value"]) : rest.decimal,
    bits: `0x${bits.toString(16)}`,
    ...(fields && { fields: jsonValues(fields) }),
    ...(entries && {
      entries: entries.map(({ indices, element }) => ({
        indices: indices.map(jsonValue),
        element: jsonValue(element),
      })),
    }),
    ...(otherwise && { otherwise: jsonValue(otherwise) }),
  };
}

const jsonValues = (model: ModelValues): Record<string, JsonValue> =>
  Object.fromEntries(Object.entries(model).map(([name, value]) => [name, jsonValue(value)]));

export const toJsonResult = (result: CheckResult): JsonResult =>
  result.verdict === "sat" ? { ...result, model: jsonValues(result.model) } : result;
