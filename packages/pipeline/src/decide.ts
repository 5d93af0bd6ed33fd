// From assertions to a verdict. This is the only place that gives one.
import type { FlatProblem } from "@stagesat/reduce";
import { assertionsBehind } from "@stagesat/simplify";
import {
  type Checkpoint,
  emptyModel,
  InternalError,
  type Model,
  satisfies,
  type Term,
  type TermStore,
} from "@stagesat/terms";
import { Clock, type Guard, Interruption, unguarded } from "./clock.js";
import type { Part } from "./engines/contract.js";
import { runEngines } from "./main-thread.js";
import { isOptimizer } from "./optimizers.js";
import type { CircuitSize, Decision, Outcome, Progress } from "./outcome.js";
import { type Prepared, partialModelOf, partsOf, prepare } from "./parts.js";
import { type Plan, type PlanOptions, planOf, STAGES } from "./plan.js";
import { loadOptimizers } from "./stages.js";
import { Standings } from "./standings.js";
import { Stopwatch } from "./stopwatch.js";
import { briefly, needsReducing, reduceAndDecide, routinely } from "./theories.js";

export interface DecideOptions extends PlanOptions {
  /** In seconds. */
  readonly timeout?: number;
  /** Stops after one full schedule, even if the timeout leaves time for more. */
  readonly singleSchedule?: boolean;
  /** Never gives up: without an answer, only the timeout or the signal ends the work. */
  readonly complete?: boolean;
  /**
   * The indices of assertions that a later problem in this store may lack, or that a core should name only if
   * it must. Bit-blasting is quicker for taking the others for granted.
   */
  readonly retractable?: readonly number[];
  /** Gets the assertions as clauses in DIMACS form, in pieces, before they are solved. With other theories, it gets their last reduction. */
  readonly onCnf?: (pieces: Iterable<string>) => void;
  /** One by default. An optimizer given as an object keeps the search on one thread. */
  readonly threads?: number;
  /** Ends the work at once, with the verdict `timeout`. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** A model to try before any other. */
  readonly hint?: Model;
  /** Put around work that may keep the event loop waiting. The CLI uses it to notice Ctrl-C. */
  readonly guard?: Guard;
}

/** Preparing a problem may add this much to the store, which is about a gigabyte. */
const MOST_ADDED_TERMS = 2_500_000;
/** A store that weighs less has no stretch of work that is worth a guard. */
const LEAST_GUARDED_TERMS = 5000;

class TooLarge extends Error {}

/** The incumbents of all parts, as one model of the original variables. */
function assemble(
  prepared: Prepared,
  parts: readonly Part[],
  { incumbents, models }: Standings,
  checkpoint?: Checkpoint,
): Model {
  const model = emptyModel();
  for (const { index, space } of parts) {
    const point = incumbents[index]?.point;
    const { values, choices } = models[index] ?? (point && space?.toModel(point, checkpoint)) ?? emptyModel();
    for (const [variable, value] of values) model.values.set(variable, value);
    for (const [application, value] of choices) model.choices.set(application, value);
  }
  prepared.extend(model, checkpoint);
  return model;
}

export async function decide(
  store: TermStore,
  assertions: readonly Term[],
  options: DecideOptions = {},
): Promise<Outcome> {
  const { timeout, signal, onProgress } = options;
  const clock = new Clock(timeout, signal);
  const { checkpoint } = clock;
  const stopwatch = new Stopwatch();
  const preset = planOf(options);
  const fullPlan = {
    ...preset,
    starts: options.starts ?? (options.complete ? Number.POSITIVE_INFINITY : preset.starts),
    usesAllTime: options.complete || (preset.usesAllTime && timeout !== undefined && !options.singleSchedule),
  };
  const isOnOneThread = STAGES.some((stage) => isOptimizer(preset[stage].optimizer));
  const threads = isOnOneThread ? 1 : (options.threads ?? 1);
  const guard =
    ((store.weight >= LEAST_GUARDED_TERMS || store.weight > store.size) && options.guard) || unguarded;
  const mostWeight = store.weight + Math.max(store.weight, MOST_ADDED_TERMS);
  const keepToLimits: Checkpoint = (steps) => {
    checkpoint(steps);
    if (store.weight > mostWeight) throw new TooLarge();
  };
  const building: Guard = (work) => guard(() => store.watched(keepToLimits, work));
  const guardLong = options.guard ?? unguarded;
  const notes = new Set<string>();
  let standings = new Standings(1);
  let evaluations = 0;
  let circuit: CircuitSize | undefined;

  async function writeClauses(formulas: readonly Term[]): Promise<void> {
    stopwatch.enter("bits");
    const { CircuitTooLarge, dimacsOf } = await import("@stagesat/bitblast");
    try {
      guardLong(() => options.onCnf?.(dimacsOf(formulas, checkpoint)));
    } catch (error) {
      if (!(error instanceof CircuitTooLarge || error instanceof Interruption)) throw error;
      notes.add(
        `no clauses were written: ${error instanceof Interruption ? "the time ran out" : error.message}`,
      );
    }
  }

  async function run(): Promise<Decision> {
    const { retractable = [] } = options;
    if (guard !== unguarded) await clock.breathe(true);
    if (signal?.aborted) throw new Interruption();
    if (!needsReducing(store, assertions)) {
      if (options.onCnf) await writeClauses(assertions);
      return decideFlat({ formulas: assertions, retractable, hint: options.hint }, fullPlan, false);
    }
    let formulas: readonly Term[] = [];
    const decision = await reduceAndDecide(assertions, {
      ...options,
      store,
      checkpoint: keepToLimits,
      async decideFlat(problem, isRoutine) {
        if (!problem.isAside) formulas = problem.formulas;
        await clock.breathe();
        const plan = problem.isAside ? briefly(fullPlan) : fullPlan;
        try {
          const routine = isRoutine && routinely(plan);
          const quick = routine && (await decideFlat(problem, routine, false));
          if (quick && (quick.verdict === "sat" || quick.verdict === "unsat")) return quick;
          return await decideFlat(problem, plan, true);
        } finally {
          stopwatch.enter("simplify");
        }
      },
    });
    if (options.onCnf) await writeClauses(formulas);
    stopwatch.enter("check");
    return decision.verdict === "sat" ? checked(decision.model, assertions) : decision;
  }

  function checked(model: Model, formulas: readonly Term[]): Decision {
    if (guard(() => satisfies(model, formulas, checkpoint))) return { verdict: "sat", model };
    throw new InternalError("a model of the parts failed the exact check");
  }

  /** In a series of problems, each differs little from the last, so the hint may solve some of its parts. */
  async function decideFlat(
    { formulas, retractable, hint }: Omit<FlatProblem, "isAside">,
    plan: Plan,
    isInSeries: boolean,
  ): Promise<Decision> {
    const optimizers = await loadOptimizers(plan);
    stopwatch.enter("check");
    if (hint && plan.simplify && guard(() => satisfies(hint, formulas, checkpoint)))
      return { verdict: "sat", model: hint };

    stopwatch.enter("simplify");
    const prepared = building(() => prepare(store, formulas, plan, checkpoint));
    if (plan.simplify && prepared.facts[0]?.formula === store.false) {
      return {
        verdict: "unsat",
        technique: "simplification",
        core: assertionsBehind(prepared.facts.slice(0, 1)),
      };
    }

    stopwatch.enter("search");
    const parts = building(() => partsOf(store, prepared, plan, retractable, checkpoint));
    standings = new Standings(parts.length);
    for (const part of hint && isInSeries ? parts : [])
      standings.record(part.index, { model: partialModelOf(part, hint as Model, checkpoint) });
    const ranInFull = await runEngines({
      store,
      parts,
      hint,
      guardLong,
      plan,
      optimizers,
      standings,
      checkpoint,
      guard,
      threads,
      clock,
      stopwatch,
      onProgress,
    }).finally(() => {
      evaluations += standings.evaluations;
      circuit = standings.circuit ?? circuit;
      for (const note of standings.notes) notes.add(note);
    });
    const { refuted } = standings;
    if (refuted) {
      const core = assertionsBehind(refuted.core.map((index) => prepared.parts[refuted.part][index]));
      return { verdict: "unsat", technique: refuted.technique, core };
    }

    const candidate = (own?: Checkpoint): Model => assemble(prepared, parts, standings, own);
    if (!standings.allSolved) {
      const verdict = ranInFull && !signal?.aborted ? "unsat-guess" : "timeout";
      return {
        verdict,
        score: standings.total("value"),
        candidate: standings.incumbents.some(Boolean) ? candidate : undefined,
      };
    }
    stopwatch.enter("check");
    return checked(
      guard(() => candidate(checkpoint)),
      formulas,
    );
  }

  const decision = await run().catch((error: unknown): Decision => {
    if (error instanceof Interruption) return { verdict: "timeout", score: standings.total("value") };
    if (!(error instanceof TooLarge)) throw error;
    const limit = `preparing the problem is beyond the limit of ${MOST_ADDED_TERMS} more terms`;
    return { verdict: "unsat-guess", score: Number.POSITIVE_INFINITY, limit };
  });
  const statistics = { seconds: stopwatch.read(), evaluations, ...(circuit && { circuit }) };
  return { ...decision, statistics, ...(notes.size > 0 && { notes: [...notes] }) };
}
