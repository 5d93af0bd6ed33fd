// What passes between the main thread and its workers. All of it is plain data.
import type { PackedTerms } from "@stagesat/terms";
import type { Plan } from "./plan.js";
import type { Share } from "./schedule.js";
import type { Incumbent } from "./standings.js";

export interface Assignment {
  /** The assertions of each part. Equal terms give equal coordinates, so points mean the same in every thread. */
  readonly parts: readonly PackedTerms[];
  readonly plan: Plan;
  readonly share: Share;
  /** Shared memory, with a 1 for each part that some thread has solved. */
  readonly solved: Int32Array;
}

export type Report =
  | {
      readonly kind: "progress";
      readonly incumbents: readonly (Incumbent | undefined)[];
      /** Since the last report. */
      readonly evaluations: number;
    }
  | { readonly kind: "failure"; readonly byOptimizer: boolean; readonly message: string };
