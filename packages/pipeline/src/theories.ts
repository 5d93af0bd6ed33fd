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

const isForEngines = ({ sort, operator }: Term): boolean =>
  isFlat(sort) && (operator in OPERATORS || operator === "variable" || operator === "constant");

export const needsReducing = (store: TermStore, assertions: readonly Term[]): boolean =>
  store.hasTheories && !postOrder(assertions).every(isForEngines);

export interface Reducing {
  readonly store: TermStore;
  readonly checkpoint: Checkpoint;
  readonly complete?: boolean;
  readonly retractable?: readonly number[];
  decideFlat(problem: FlatProblem): Promise<Decision>;
}

/** The model of a `sat` is still to be checked. */
export async function reduceAndDecide(assertions: readonly Term[], setting: Reducing): Promise<Decision> {
  const { solveByReducing } = await import("@stagesat/reduce");
  let last = { verdict: "timeout", score: Infinity } as Decision;
  let best: Model | undefined;
  const candidate = (): { candidate?: () => Model } => (best ? { candidate: () => best as Model } : {});
  try {
    const answer = await solveByReducing(
      {
        ...setting,
        onCandidate(model) {
          best = model;
        },
        async decide(problem) {
          const decision = await setting.decideFlat(problem);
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
