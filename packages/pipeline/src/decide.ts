// From assertions to a verdict. This is the only place that gives one.
import { type SearchSpace, searchSpace } from "@stagesat/objective";
import { assertionsBehind } from "@stagesat/simplify";
import { emptyModel, InternalError, type Model, satisfies, type Term, type TermStore } from "@stagesat/terms";
import { Clock, Interruption } from "./clock.js";
import { isOptimizer } from "./optimizers.js";
import type { Decision, Outcome, Progress } from "./outcome.js";
import { type Prepared, prepare } from "./parts.js";
import { type PlanOptions, planOf, STAGES } from "./plan.js";
import { race } from "./race.js";
import { loadOptimizers } from "./stages.js";
import { Standings } from "./standings.js";
import { Stopwatch } from "./stopwatch.js";

export interface DecideOptions extends PlanOptions {
  /** In seconds. */
  readonly timeout?: number;
  /** Stops after one full schedule, even if the timeout leaves time for more. */
  readonly singleSchedule?: boolean;
  /** One by default. An optimizer given as an object keeps the search on one thread. */
  readonly threads?: number;
  /** Ends the work at once, with the verdict `timeout`. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** A model to try before any other. */
  readonly hint?: Model;
}

/** The incumbents of all parts, as one model of the original variables. */
function assemble(prepared: Prepared, spaces: readonly SearchSpace[], { incumbents }: Standings): Model {
  const model = emptyModel();
  for (const [part, incumbent] of incumbents.entries()) {
    const { values, choices } = incumbent ? spaces[part].toModel(incumbent.point) : emptyModel();
    for (const [variable, value] of values) model.values.set(variable, value);
    for (const [application, value] of choices) model.choices.set(application, value);
  }
  prepared.extend(model);
  return model;
}

export async function decide(
  store: TermStore,
  assertions: readonly Term[],
  options: DecideOptions = {},
): Promise<Outcome> {
  const { timeout, signal, hint, onProgress } = options;
  const clock = new Clock(timeout, signal);
  const { checkpoint } = clock;
  const stopwatch = new Stopwatch();
  const preset = planOf(options);
  const plan = {
    ...preset,
    usesAllTime: preset.usesAllTime && timeout !== undefined && !options.singleSchedule,
  };
  const isOnOneThread = !plan.search || STAGES.some((stage) => isOptimizer(plan[stage].optimizer));
  const threads = isOnOneThread ? 1 : (options.threads ?? 1);
  let standings = new Standings(1);

  async function run(): Promise<Decision> {
    const optimizers = await loadOptimizers(plan);
    if (signal?.aborted) throw new Interruption();
    stopwatch.enter("check");
    if (hint && plan.simplify && satisfies(hint, assertions, checkpoint))
      return { verdict: "sat", model: hint };

    stopwatch.enter("simplify");
    const prepared = prepare(store, assertions, plan, checkpoint);
    if (plan.simplify && prepared.facts[0]?.formula === store.false) {
      return {
        verdict: "unsat",
        technique: "simplification",
        core: assertionsBehind(prepared.facts.slice(0, 1)),
      };
    }

    stopwatch.enter("search");
    const parts = prepared.parts.map((facts) => facts.map(({ formula }) => formula));
    const spaces = parts.map((part) => searchSpace(store, part, checkpoint));
    standings = new Standings(parts.length);
    const { refuted, ranInFull } = await race({
      parts,
      spaces,
      plan,
      optimizers,
      standings,
      checkpoint,
      threads,
      clock,
      stopwatch,
      onProgress,
    });
    if (refuted) {
      const core = assertionsBehind(refuted.core.map((index) => prepared.parts[refuted.part][index]));
      return { verdict: "unsat", technique: refuted.technique, core };
    }

    const candidate = (): Model => assemble(prepared, spaces, standings);
    if (!standings.allSolved) {
      const verdict = ranInFull && !signal?.aborted ? "unsat-guess" : "timeout";
      return {
        verdict,
        score: standings.total("value"),
        candidate: standings.incumbents.some(Boolean) ? candidate : undefined,
      };
    }
    stopwatch.enter("check");
    const model = candidate();
    if (satisfies(model, assertions, checkpoint)) return { verdict: "sat", model };
    throw new InternalError("a zero of the objective failed the exact check");
  }

  const decision = await run().catch((error: unknown): Decision => {
    if (error instanceof Interruption) return { verdict: "timeout", score: standings.total("value") };
    throw error;
  });
  return { ...decision, statistics: { seconds: stopwatch.read(), evaluations: standings.evaluations } };
}
