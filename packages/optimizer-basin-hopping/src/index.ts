// Basin-hopping (Wales and Doye, 1997), the global minimizer of the paper's appendix: displace the
// point, minimize locally, and accept or reject the new minimum. Each of the three is a part to swap.
import { type Optimizer, PointEditor, type Random, type Result } from "@stagesat/optimizer";
import { randomDisplacement, type Step } from "./step.js";

export { randomDisplacement, type Step };

/** Decides whether the next hop starts from a new minimum. */
export type Accept = (current: number, candidate: number, random: Random) => boolean;

export interface BasinHoppingOptions {
  readonly local: Optimizer;
  /** Hops after the first local run. */
  readonly hops?: number;
  /** The most evaluations of one local run, for each coordinate. */
  readonly localEvaluations?: number;
  readonly step?: Step;
  readonly accept?: Accept;
}

/** The Metropolis rule: always downhill, and uphill with a chance that falls with the rise. */
export function metropolis(temperature = 1): Accept {
  return (current, candidate, random) =>
    candidate <= current || random() < Math.exp((current - candidate) / temperature);
}

export function basinHopping(options: BasinHoppingOptions): Optimizer {
  const {
    local,
    hops = 30,
    localEvaluations = 1000,
    step = randomDisplacement(),
    accept = metropolis(),
  } = options;
  return {
    name: `basin-hopping(${local.name})`,
    start(problem, point, random) {
      const localLimit = Math.max(1, localEvaluations * point.length);
      let best: Pick<Result, "point" | "value"> = { point: point.slice(), value: Number.POSITIVE_INFINITY };
      let current = best;
      let run = local.start(problem, point, random);
      let [evaluations, localSpent, hop, done] = [0, 0, 0, false];
      return {
        advance(budget) {
          const end = evaluations + budget;
          while (evaluations < end && !done) {
            const minimum = run.advance(Math.min(end - evaluations, localLimit - localSpent));
            evaluations += minimum.evaluations - localSpent;
            localSpent = minimum.evaluations;
            if (minimum.value < best.value) best = minimum;
            if (!minimum.done && localSpent < localLimit) continue;
            done = best.value <= (problem.target ?? Number.NEGATIVE_INFINITY) || hop++ >= hops;
            if (accept(current.value, minimum.value, random)) current = minimum;
            const next = new PointEditor(problem.coordinates, current.point.slice());
            step(next, random);
            run = local.start(problem, next.point, random);
            localSpent = 0;
          }
          return { point: best.point.slice(), value: best.value, evaluations, done };
        },
      };
    },
  };
}
