import type { Checkpoint, Term } from "@stagesat/terms";
import type { Leads } from "./leads.js";
import { Meter } from "./meter.js";
import { type ProofTechnique, prove, type Refutation } from "./prove.js";

export type { Leads, ProofTechnique, Refutation };

/** What one stretch of work achieved. */
export interface ProofStep {
  /** The work done, in units of about a nanosecond. The count repeats from run to run. */
  readonly operations: number;
  /** With no refutation, the proof has met a case that it can neither close nor split. */
  readonly done: boolean;
  readonly refutation?: Refutation;
  /** Present when there are new ones. */
  readonly leads?: Leads;
}

export interface Proof {
  /** Works for about this many more operations. */
  advance(operations: number): ProofStep;
}

/** Sets out to prove that the formulas have no model. It does nothing until it is advanced. */
export function startProof(formulas: readonly Term[], checkpoint?: Checkpoint): Proof {
  const meter = new Meter(checkpoint);
  let leads: Leads | undefined;
  let state: IteratorResult<void, Refutation | undefined> | undefined;
  const task = prove(formulas, meter, (found) => {
    leads = found;
  });
  return {
    advance(operations) {
      const before = meter.operations;
      meter.pauseAt = before + operations;
      leads = undefined;
      if (!state?.done) state = task.next();
      const refutation = state.done ? state.value : undefined;
      return { operations: meter.operations - before, done: state.done === true, refutation, leads };
    },
  };
}
