// What an engine reports after each piece of work.
import type { Leads } from "@stagesat/refute";
import type { Model } from "@stagesat/terms";
import type { CircuitSize, ProofName } from "../outcome.js";
import type { Slice } from "../stages.js";

export interface Refutation {
  readonly technique: ProofName;
  /** The indices of the part's formulas that have no model together. */
  readonly core: readonly number[];
}

export interface Step {
  /** The work done, in units of about a nanosecond. The count repeats from run to run. */
  readonly operations: number;
  /** From now on, the engine's share is multiplied by this. It is how well the part suits it. */
  readonly promise?: number;
  /** Counts against its share as work would. It puts a costly start off until the others have had their chance. */
  readonly wait?: number;
  /** The part's formulas hold under it. */
  readonly model?: Model;
  readonly refutation?: Refutation;
  readonly slice?: Slice;
  readonly leads?: Leads;
  readonly circuit?: CircuitSize;
  /** For the user: why the engine has given way. */
  readonly note?: string;
}
