// What passes between the main thread and its workers. All of it is plain data.
import { type Model, type PackedTerms, type Term, variablesOf } from "@stagesat/terms";
import type { Plan } from "./plan.js";
import type { Share } from "./schedule.js";
import type { Incumbent, Standings } from "./standings.js";

export interface Assignment {
  /** The assertions of each part. Equal terms give equal coordinates, so points mean the same in every thread. */
  readonly parts: readonly PackedTerms[];
  /** For each part, the indices of its retractable formulas. */
  readonly retractable: readonly (readonly number[])[];
  readonly plan: Plan;
  readonly thread: Share;
  /** The tally's shared memory. */
  readonly cells: Int32Array;
}

/** The values are in the order of the part's variables. */
export interface PackedModel {
  readonly values: readonly bigint[];
  readonly choices: Model["choices"];
}

export const packModel = (formulas: readonly Term[], { values, choices }: Model): PackedModel => ({
  values: variablesOf(formulas).map((variable) => values.get(variable) ?? 0n),
  choices,
});

export const unpackModel = (formulas: readonly Term[], { values, choices }: PackedModel): Model => ({
  values: new Map(variablesOf(formulas).map((variable, i) => [variable, values[i]])),
  choices,
});

export type Report =
  | {
      readonly kind: "progress";
      readonly incumbents: readonly (Incumbent | undefined)[];
      /** Since the last report. */
      readonly evaluations: number;
      /** Present when a part has just been solved or refuted. */
      readonly answer?: {
        readonly part: number;
        readonly model?: PackedModel;
        readonly refutation?: Standings["refuted"];
      };
    }
  | { readonly kind: "failure"; readonly byOptimizer: boolean; readonly message: string };
