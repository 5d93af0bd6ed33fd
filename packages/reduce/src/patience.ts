// The check of a quantifier is a reduction of its own, and may have checks within it. Limits on each would multiply,
// so they all draw on one count of work.
import type { Host } from "./host.js";

/** In steps of the checkpoint. It is a few seconds. */
const MOST_STEPS_ASIDE = 6e5;
const STEPS = { ofProblem: 1000, ofFormula: 20 };

export interface PatientHost extends Host {
  /** The host for a check, whose work is counted. */
  readonly aside: PatientHost;
  isTired(): boolean;
}

export function withPatience(host: Host): PatientHost {
  let spent = 0;
  const isTired = (): boolean => !host.complete && spent > MOST_STEPS_ASIDE;
  const aside: Host & { aside?: Host } = {
    ...host,
    checkpoint(steps = 1) {
      spent += steps;
      host.checkpoint?.(steps);
    },
    async decide(problem) {
      spent += STEPS.ofProblem + STEPS.ofFormula * problem.formulas.length;
      return isTired() ? { verdict: "unknown" } : host.decide(problem);
    },
  };
  const patient = Object.assign(aside, { aside, isTired }) as PatientHost;
  return { ...host, aside: patient, isTired };
}
