// Real calls on edges and samples. They find the easy failures, test the translation, and show how far to unroll.
import { isFailure } from "./claim.js";
import type { Inquiry } from "./inquiry.js";
import type { Trials } from "./search/trials.js";
import type { Fails } from "./types.js";

const EDGES = 24;
const SAMPLES = 200;
const CROSS_CHECKS = 48;
const PATIENT_CALLS = 3;
/** In steps of the graph, so that a large one gets fewer samples. */
const MOST_WORK = 1e6;
/** Loops are unrolled to fit the samples while the translation has fewer terms than this. */
const MOST_EAGER_TERMS = 8000;

/** Gives a failure, or else the deepest translation that it needed. */
export function quickRound(inquiry: Inquiry): Fails | Trials {
  const { sampler, checkpoint } = inquiry;
  let trials = inquiry.first();
  sampler.constants = trials.graph.constants;
  const length = EDGES + Math.min(SAMPLES, MOST_WORK / trials.graph.size);
  inquiry.far = Array.from({ length }, (_, i) => (i < EDGES ? sampler.edge(i) : sampler.sample()));
  for (;;) {
    for (const [i, point] of inquiry.far.splice(0).entries()) {
      const outcome = trials.call(point);
      if (isFailure(outcome)) return inquiry.fails(trials, point);
      if (!outcome) inquiry.far.push(point);
      else if (i < CROSS_CHECKS) trials.crossCheck(point, outcome);
      checkpoint();
    }
    inquiry.obstacle = undefined;
    if (inquiry.far.length === 0) return trials;
    const { unrolled, machine } = trials.translation;
    inquiry.blame(trials, unrolled, inquiry.far[0]);
    const deeper = machine.t.store.size < MOST_EAGER_TERMS && inquiry.deeperThan(trials);
    if (!deeper) break;
    trials = deeper;
  }
  const failing = inquiry.far
    .slice(0, PATIENT_CALLS)
    .find((point) => isFailure(trials.callPatiently(point, checkpoint)));
  return failing ? inquiry.fails(trials, failing) : trials;
}
