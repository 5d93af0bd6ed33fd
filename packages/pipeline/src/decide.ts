// From assertions to a verdict.
import { searchSpace } from "@stagesat/objective";
import { InternalError, type Model, satisfies, type Term, type TermStore } from "@stagesat/terms";
import { Clock, Interruption } from "./clock.js";
import { isOptimizer } from "./optimizers.js";
import type { Outcome, Progress } from "./outcome.js";
import { type PlanOptions, planOf, STAGES } from "./plan.js";
import { race } from "./race.js";
import { loadOptimizers } from "./stages.js";
import { Standings } from "./standings.js";

export interface DecideOptions extends PlanOptions {
  /** In seconds. */
  readonly timeout?: number;
  /** One by default. An optimizer given as an object keeps the search on one thread. */
  readonly threads?: number;
  /** Ends the work at once, with the verdict `timeout`. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** A model to try before any other. */
  readonly hint?: Model;
}

export async function decide(
  store: TermStore,
  assertions: readonly Term[],
  options: DecideOptions = {},
): Promise<Outcome> {
  const clock = new Clock(options.timeout, options.signal);
  const { checkpoint } = clock;
  const plan = planOf(options);
  const optimizers = await loadOptimizers(plan);
  const threads = STAGES.some((stage) => isOptimizer(plan[stage].optimizer)) ? 1 : (options.threads ?? 1);
  const standings = new Standings(1);
  const statistics = () => ({
    seconds: { simplify: 0, search: clock.seconds, prove: 0, check: 0 },
    evaluations: standings.evaluations,
  });
  try {
    const space = searchSpace(store, assertions, checkpoint);
    const ended = await race({
      parts: [assertions],
      spaces: [space],
      plan,
      optimizers,
      standings,
      checkpoint,
      threads,
      clock,
      onProgress: options.onProgress,
    });
    const [best] = standings.incumbents;
    const candidate = best && (() => space.toModel(best.point));
    if (candidate && standings.allSolved) {
      const model = candidate();
      if (!satisfies(model, assertions, checkpoint))
        throw new InternalError("a zero of the objective failed the exact check");
      return { verdict: "sat", model, statistics: statistics() };
    }
    return {
      verdict: ended ? "unsat-guess" : "timeout",
      score: standings.total("value"),
      candidate,
      statistics: statistics(),
    };
  } catch (error) {
    if (!(error instanceof Interruption)) throw error;
    return { verdict: "timeout", score: standings.total("value"), statistics: statistics() };
  }
}
