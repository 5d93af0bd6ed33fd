// One `check-sat`: from the assertions in force to a result.
import { type DecideOptions, decide, type Outcome, ulpsFromHolding } from "@stagesat/pipeline";
import type { Declaration, InputError } from "@stagesat/smtlib";
import type { Model, TermStore } from "@stagesat/terms";
import { type Assertion, referenceTo } from "./assertion-stack.js";
import type { Answer, CheckResult, Violation } from "./result.js";
import { modelValues } from "./values.js";

export interface Query {
  readonly store: TermStore;
  readonly declarations: readonly Pick<Declaration, "name" | "variable">[];
  /** With the assumptions, if there are any. */
  readonly assertions: readonly Assertion[];
  /** The error of an assertion that is missing from `assertions`. */
  readonly refusal?: InputError;
  readonly parseSeconds: number;
}

/** A result, with what later queries need. */
export interface Checked {
  readonly result: CheckResult;
  readonly model?: Model;
  readonly core?: readonly Assertion[];
}

function violationsOf(candidate: Model, assertions: readonly Assertion[]): Violation[] {
  const distances = ulpsFromHolding(
    candidate,
    assertions.map(({ term }) => term),
  );
  return assertions.flatMap((assertion, i) =>
    distances[i] > 0 ? [{ ...referenceTo(assertion), ulps: distances[i] }] : [],
  );
}

export function conclude(query: Query, outcome: Outcome, explain = false): Checked {
  const { assertions, refusal, parseSeconds: parse } = query;
  const { seconds, evaluations } = outcome.statistics;
  const total = Object.values(seconds).reduce((sum, phase) => sum + phase, parse);
  const resultOf = (answer: Answer): CheckResult => ({
    ...answer,
    statistics: { seconds: { parse, ...seconds, total }, evaluations },
  });
  // A proof stands, whatever else was asserted. A model of only some assertions is worth nothing.
  if (outcome.verdict === "unsat") {
    const core = outcome.core.map((index) => assertions[index]);
    return {
      core,
      result: resultOf({ verdict: "unsat", technique: outcome.technique, core: core.map(referenceTo) }),
    };
  }
  if (refusal) {
    const verdict = outcome.verdict === "timeout" ? "timeout" : "unsat-guess";
    return { result: resultOf({ verdict, incomplete: `an assertion was refused at ${refusal.message}` }) };
  }
  if (outcome.verdict === "sat") {
    return {
      model: outcome.model,
      result: resultOf({ verdict: "sat", model: modelValues(query.declarations, outcome.model) }),
    };
  }
  const { verdict, score, candidate } = outcome;
  const violated = explain && candidate ? { violated: violationsOf(candidate(), assertions) } : {};
  return { result: resultOf({ verdict, ...(Number.isFinite(score) ? { score } : {}), ...violated }) };
}

export async function check(
  query: Query,
  options: DecideOptions & { readonly explain?: boolean },
): Promise<Checked> {
  const terms = query.assertions.map(({ term }) => term);
  return conclude(query, await decide(query.store, terms, options), options.explain);
}

/** The result when parsing has used all the time. */
export const outOfTime = (query: Query): Checked =>
  conclude(query, {
    verdict: "timeout",
    score: Number.POSITIVE_INFINITY,
    statistics: { seconds: { simplify: 0, search: 0, prove: 0, check: 0 }, evaluations: 0 },
  });
