// The loop of the reduction: lower the assertions, solve what is left, and refine it where the candidate breaks a theory.
// Everything that is added follows from the assertions, so a refutation at any round is one of them.
import { asFacts, assertionsBehind, dependsOn, type Fact } from "@stagesat/simplify";
import { conjunctsOf, isFlat, type Model, postOrder, type Term, type Value } from "@stagesat/terms";
import { Reads } from "./arrays/reads.js";
import { Tables } from "./arrays/tables.js";
import { Candidate } from "./candidate.js";
import { Context } from "./context.js";
import { applyDefinitions } from "./definitions.js";
import type { Answer, Host } from "./host.js";
import { Lowering } from "./lowering.js";
import { NumberSolver } from "./numbers/solver.js";
import { type PatientHost, withPatience } from "./patience.js";
import { Deferred } from "./quantifiers/deferred.js";
import { Existentials } from "./quantifiers/existentials.js";
import { Instances } from "./quantifiers/instances.js";
import { Matcher } from "./quantifiers/matching.js";
import { Proofs } from "./quantifiers/proofs.js";

/** A definition can uncover a quantifier, and a witness a definition. Real input needs two or three turns. */
const MOST_PREPARATIONS = 6;
/** Instances can lead to more without end. These hold for the problem itself, and for each depth of check within it. */
const MOST_OPEN_ROUNDS = [40, 12, 6, 3];
const MOST_OPEN_LEMMAS = [2500, 500, 200, 100];

class Reduction {
  readonly #host: PatientHost;
  readonly #depth: number;
  readonly #context: Context;
  readonly #existentials: Existentials;
  readonly #reads: Reads;
  readonly #tables: Tables;
  readonly #deferred: Deferred;
  readonly #lowering: Lowering;
  readonly #matcher: Matcher;
  readonly #instances: Instances;
  readonly #proofs: Proofs;
  readonly #numbers: NumberSolver;
  readonly #lowered = new Set<Term>();

  constructor(host: PatientHost, depth: number) {
    const context = new Context(host.store, host.checkpoint);
    this.#host = host;
    this.#depth = depth;
    this.#context = context;
    this.#existentials = new Existentials(context);
    this.#reads = new Reads(context);
    this.#tables = new Tables(context, this.#reads);
    this.#deferred = new Deferred(context, this.#reads, this.#existentials);
    this.#lowering = new Lowering(context, this.#reads, this.#deferred);
    this.#matcher = new Matcher(context, this.#reads, this.#lowering.lower);
    this.#instances = new Instances(context, this.#reads, this.#matcher);
    this.#proofs = new Proofs(context, (formulas) => this.#solveAside(formulas));
    this.#numbers = new NumberSolver(host, dependsOn(new Set(host.retractable)), depth > 0);
  }

  async solve(assertions: readonly Term[]): Promise<Answer> {
    const { lemmas } = this.#context;
    this.#prepare(assertions);
    this.#lowerLemmas();
    this.#instances.addFirst(this.#deferred.universals);
    const open = { rounds: 0, lemmas: 0 };
    for (;;) {
      this.#lowerLemmas();
      const answer = await this.#numbers.solve(this.#unknownIndices());
      if (answer.verdict === "unsat") return { verdict: "unsat", core: assertionsBehind(answer.core) };
      if (!answer.model) return { verdict: "unknown", reason: answer.reason };
      const candidate = this.#candidateFrom(answer.model);
      if (!answer.reason && this.#lowerLemmas()) continue;
      this.#host.onCandidate?.(candidate.model);
      const mayGoOn =
        open.rounds++ < MOST_OPEN_ROUNDS[this.#depth] &&
        open.lemmas < MOST_OPEN_LEMMAS[this.#depth] &&
        !this.#host.isTired();
      if (!answer.reason && (mayGoOn || (this.#host.complete && this.#depth === 0)))
        await this.#refineQuantifiers(candidate);
      open.lemmas += lemmas.length;
      if (answer.reason || !this.#lowerLemmas()) return this.#check(candidate, assertions, answer.reason);
    }
  }

  #conjunctsOf({ formula, origin }: Fact): Fact[] {
    return conjunctsOf([this.#existentials.remove(formula)]).map(({ atom, positive }) => ({
      formula: positive ? atom : this.#context.logic.not(atom),
      origin,
    }));
  }

  #prepare(assertions: readonly Term[]): void {
    let facts: readonly Fact[] = asFacts(assertions);
    for (
      let turn = 0, defined = -1;
      turn < MOST_PREPARATIONS && defined < this.#context.definitions.size;
      turn++
    ) {
      defined = this.#context.definitions.size;
      facts = applyDefinitions(
        this.#context,
        facts.flatMap((fact) => this.#conjunctsOf(fact)),
      );
    }
    this.#reads.expect(
      postOrder(facts.map(({ formula }) => formula)).filter(({ operator }) => operator === "select").length,
    );
    for (const { formula, origin } of facts) this.#context.learn(formula, origin);
  }

  /** False if none of them is new. */
  #lowerLemmas(): boolean {
    const { lemmas, guesses, store } = this.#context;
    const facts: Fact[] = [];
    const universals = this.#deferred.universals.length;
    while (lemmas.length + guesses.length > 0) {
      for (const { formula, origin } of lemmas.splice(0).flatMap((lemma) => this.#conjunctsOf(lemma))) {
        if (this.#lowered.has(formula)) continue;
        const lowered = this.#lowering.lower(
          formula.operator === "forall" ? this.#deferred.quantifier(formula, origin) : formula,
        );
        if (lowered !== store.true && !this.#lowered.has(lowered)) facts.push({ formula: lowered, origin });
        this.#lowered.add(formula).add(lowered);
      }
      for (const guess of guesses.splice(0)) this.#numbers.guess(this.#lowering.lower(guess));
      if (lemmas.length === 0) this.#reads.compare();
    }
    this.#numbers.add(facts);
    this.#matcher.note(facts.map(({ formula }) => formula));
    return facts.length > 0 || this.#deferred.universals.length > universals;
  }

  /** Where it is free to, a candidate should give these different values, so that few reads and writes meet by chance. */
  #unknownIndices(): Term[] {
    const indices = [...this.#reads.accesses.values()].flatMap((accesses) =>
      accesses.flatMap((access) => access.indices),
    );
    this.#matcher.note(indices);
    return indices;
  }

  /** Learns what is wrong with the model's arrays and witnesses. There are only so many such lemmas. */
  #candidateFrom(found: Required<Model>): Candidate {
    const { definitions, checkpoint } = this.#context;
    const theories = {
      ...found.theories,
      definitions: new Map(definitions),
      isProved: this.#proofs.proverFor(found.theories.sizes),
    };
    const candidate = new Candidate(
      { ...found, theories },
      this.#numbers.formulas,
      this.#reads.open,
      checkpoint,
    );
    this.#tables.build(candidate);
    candidate.refresh();
    for (const [key, constants] of this.#existentials.constants) {
      const values = constants.map((constant) => candidate.evaluate(constant));
      if (!values.includes(undefined))
        theories.witnesses.set(key, [...(theories.witnesses.get(key) ?? []), values as Value[]]);
    }
    candidate.refresh();
    this.#deferred.demandWitnesses(candidate);
    return candidate;
  }

  /** The cheaper ways come first. */
  async #refineQuantifiers(candidate: Candidate): Promise<void> {
    const { lemmas, store } = this.#context;
    const instances = this.#instances;
    const active = this.#deferred.universals.filter(
      ({ guard }) => guard === store.true || (candidate.restsOn(guard) && candidate.holds(guard)),
    );
    const quantifiers = active.filter(({ formula, quantifier }) => formula === quantifier);
    this.#deferred.openEqualities(candidate);
    for (const universal of active)
      if (universal.formula !== universal.quantifier) instances.addForEquality(universal, candidate);
    for (const universal of quantifiers) instances.addAtTerms(universal, candidate, false);
    if (lemmas.length > 0) return;
    const [closed, near, far] = instances.byNearness(active);
    for (const group of [closed, near, far]) {
      for (const universal of group)
        if (universal.formula === universal.quantifier) instances.addAtTerms(universal, candidate, true);
      if (lemmas.length > 0) return;
      for (const universal of group) {
        const isSettled = await instances.addAtCounterexamples(universal, candidate, this.#proofs);
        // No other candidate would settle it, so there will be no model. Such axioms come in packs, and are true.
        if (!isSettled && group === closed && !this.#host.complete) break;
      }
      if (lemmas.length > 0) return;
    }
  }

  async #solveAside(formulas: readonly Term[]): Promise<true | Model | undefined> {
    if (this.#depth + 1 >= MOST_OPEN_ROUNDS.length || this.#host.isTired()) return undefined;
    let best: Model | undefined;
    const onCandidate = (candidate: Model): void => {
      best = candidate;
    };
    const answer = await new Reduction(
      { ...this.#host.aside, retractable: [0], onCandidate },
      this.#depth + 1,
    ).solve(formulas);
    return answer.verdict === "unsat" || best;
  }

  async #check(candidate: Candidate, assertions: readonly Term[], trouble?: string): Promise<Answer> {
    // The caller of a check wants only witnesses, and tries them itself.
    if (this.#depth > 0) return { verdict: "unknown" };
    for (const [assertion, formula] of assertions.entries()) {
      const value = await this.#proofs.evaluate(candidate, formula);
      const reason =
        trouble ??
        (value === 0n ? "fails under the best candidate" : "has a quantifier that could not be checked");
      if (value !== 1n) return { verdict: "unknown", reason, assertion };
    }
    const { model } = candidate;
    for (const variable of model.theories.definitions.keys()) {
      const value = isFlat(variable.sort) ? await this.#proofs.evaluate(candidate, variable) : undefined;
      if (value !== undefined) model.values.set(variable, value as bigint);
    }
    return { verdict: "sat", model };
  }
}

/** Decides assertions of all the theories, with a host that decides those of floats, bit-vectors and Booleans. */
export const solveByReducing = (host: Host, assertions: readonly Term[]): Promise<Answer> =>
  new Reduction(withPatience(host), 0).solve(assertions);
