// Assertions with arrays, functions, datatypes, quantifiers or numbers. They are reduced to a series of problems
// that the engines can take.
import type { FlatProblem } from "@stagesat/reduce";
import {
  type Checkpoint,
  isFlat,
  type Model,
  OPERATORS,
  postOrder,
  type Term,
  type TermStore,
} from "@stagesat/terms";
import { Interruption } from "./clock.js";
import type { Decision } from "./outcome.js";
import type { Plan } from "./plan.js";

const isForEngines = ({ sort, operator }: Term): boolean =>
  isFlat(sort) && (operator in OPERATORS || operator === "variable" || operator === "constant");

export const needsReducing = (store: TermStore, assertions: readonly Term[]): boolean =>
  store.hasTheories && !postOrder(assertions).every(isForEngines);

export interface Reducing {
  readonly store: TermStore;
  readonly checkpoint: Checkpoint;
  readonly complete?: boolean;
  readonly retractable?: readonly number[];
  /** A routine problem is small, and one of many that are much alike. */
  decideFlat(problem: FlatProblem, isRoutine: boolean): Promise<Decision>;
}

/** After this many problems it pays to load the SAT solver, which alone keeps what it learned from the last one. */
const PROBLEMS_BEFORE_ROUTINE = 8;
/** Of the terms that are not Boolean. */
const MOST_ROUTINE_GATES = 30_000;

/** The check of a quantifier under a candidate gets this much of a schedule, and so does a routine problem at first. */
const BRIEF_SHARE = 0.05;

export const briefly = (plan: Plan): Plan => ({
  ...plan,
  usesAllTime: false,
  starts: Math.min(plan.starts, 30),
  operations: BRIEF_SHARE * plan.operations,
});

/** Simplifying would give each problem other terms than the last. Undefined if the plan has no bit-blasting. */
export const routinely = (plan: Plan): Plan | undefined =>
  plan.engines.includes("bits")
    ? { ...briefly(plan), engines: ["bits"], simplify: false, ranges: false }
    : undefined;

async function isSmall({ formulas }: FlatProblem): Promise<boolean> {
  const { gatesFor } = await import("@stagesat/bitblast");
  const wide = postOrder(formulas).filter(({ sort }) => sort.kind !== "bool");
  return wide.reduce((sum, term) => sum + gatesFor(term, false), 0) <= MOST_ROUTINE_GATES;
}

/** The model of a `sat` is still to be checked. */
export async function reduceAndDecide(assertions: readonly Term[], setting: Reducing): Promise<Decision> {
  const { solveByReducing } = await import("@stagesat/reduce");
  let last = { verdict: "timeout", score: Infinity } as Decision;
  let best: Model | undefined;
  let problems = 0;
  const candidate = (): { candidate?: () => Model } => (best ? { candidate: () => best as Model } : {});
  try {
    const answer = await solveByReducing(
      {
        ...setting,
        onCandidate(model) {
          best = model;
        },
        async decide(problem) {
          const isRoutine = ++problems > PROBLEMS_BEFORE_ROUTINE && (await isSmall(problem));
          const decision = await setting.decideFlat(problem, isRoutine);
          if (!problem.isAside) last = decision;
          setting.checkpoint(Infinity);
          return decision.verdict === "sat" || decision.verdict === "unsat"
            ? decision
            : { verdict: "unknown" };
        },
      },
      assertions,
    );
    if (answer.verdict === "sat") return answer;
    if (answer.verdict === "unsat")
      return { ...(last as Decision & { verdict: "unsat" }), core: answer.core };
    const { reason, assertion } = answer;
    if (reason && assertion !== undefined)
      return { verdict: "unsat-guess", score: Infinity, unchecked: { assertion, reason }, ...candidate() };
  } catch (error) {
    if (!(error instanceof Interruption)) throw error;
  }
  const known = "score" in last ? last : ({ verdict: "timeout", score: Infinity } as const);
  return { ...known, candidate: undefined, ...candidate() };
}
