// The procedure: a quick round of real calls, and then the solver, with a search of real calls beside it.
import { Clock, Interruption } from "@stagesat/pipeline";
import { type Claim, describeCall, failureAt, isFailure } from "./claim.js";
import { TooLong, VerifyInputError } from "./errors.js";
import { engineAssumptions } from "./inexact/facts.js";
import { type Point, sizeOf } from "./inputs.js";
import { Prover, type Settings } from "./prove.js";
import { Graph } from "./search/graph.js";
import { descend, exhaust, type Hunt } from "./search/hunts.js";
import { Sampler } from "./search/samples.js";
import { shrink } from "./search/shrink.js";
import { Trials } from "./search/trials.js";
import { type Doubt, type Translation, translate } from "./translate.js";
import type { VerifyOptions, VerifyResult } from "./types.js";

const DEFAULT_TIMEOUT = 10;
const FIRST_DEPTH = 8;
/** Loops are unrolled to fit the samples before the solver is asked, while the translation has fewer terms than this. */
const MOST_EAGER_TERMS = 8000;
/** An unrolling that some input is known to outrun can only show a failure, so the solver soon moves on. */
const MOST_SECONDS_WHILE_CUT = 5;
const MOST_WAYS_TOLD_APART = 64;
const MOST_STEPS = 5_000_000;
const [EDGES, SAMPLES, CROSS_CHECKS, PATIENT_CALLS] = [24, 200, 48, 3];
/** In steps of the graph, so that a large one gets fewer tries. */
const [QUICK_WORK, SHRINKING_WORK] = [1e6, 3e6];
/** Up to the first size, calling the function on every input is quicker than the solver. Up to the second, it may be. */
const [TINY_SPACE, SMALL_SPACE] = [4096, 1 << 26];
/** The solver lets others run every 25 ms. The search then takes this long, by whether the solver could do its job. */
const [LONG_TURN, SHORT_TURN] = [20, 4];

const holds = (assumptions: readonly string[]): VerifyResult =>
  assumptions.length > 0 ? { verdict: "holds", assumptions } : { verdict: "holds" };

export class Check {
  readonly #claim: Claim;
  readonly #seconds: number;
  readonly #clock: Clock;
  readonly #stop = new AbortController();
  readonly #settings: Settings;
  readonly #sampler: Sampler;
  readonly #signal?: AbortSignal;
  readonly #translations = new Map<number, Translation>();
  /** Points from which the search should start. */
  readonly #starts: Point[] = [];
  /** Points that went on beyond an unrolling. */
  #far: Point[] = [];
  #trials!: Trials;
  #hasAdmitted = false;
  /** What stands in the way of a proof, as far as is known. */
  #obstacle?: string;

  constructor(
    claim: Claim,
    {
      timeout = DEFAULT_TIMEOUT,
      signal,
      seed = 0,
      threads,
    }: Pick<VerifyOptions, "timeout" | "signal" | "seed" | "threads">,
  ) {
    this.#claim = claim;
    this.#seconds = timeout;
    this.#signal = signal;
    this.#clock = new Clock(timeout, signal);
    this.#sampler = new Sampler(claim.space.coordinates, seed);
    const onCandidate = (point: Point): void => void this.#starts.push(point);
    this.#settings = { space: claim.space, signal: this.#stop.signal, seed, threads, onCandidate };
  }

  async run(): Promise<VerifyResult> {
    const stop = (): void => this.#stop.abort();
    this.#signal?.addEventListener("abort", stop);
    try {
      this.#checkpoint();
      return this.#quickRounds() ?? (await this.#race()) ?? this.#unknown();
    } catch (error) {
      if (error instanceof TooLong) return { verdict: "unknown", reason: error.message };
      if (error instanceof Interruption) return this.#unknown();
      throw error;
    } finally {
      this.#signal?.removeEventListener("abort", stop);
    }
  }

  readonly #checkpoint = (): void => {
    if (this.#clock.expired) throw new Interruption();
  };

  #unknown(): VerifyResult {
    if (this.#signal?.aborted) return { verdict: "unknown", reason: "the signal ended the work" };
    const start = this.#clock.expired
      ? `no failure and no proof was found in ${this.#seconds} s`
      : "no failure was found, and there can be no proof";
    return { verdict: "unknown", reason: this.#obstacle ? `${start}: ${this.#obstacle}` : start };
  }

  #translation(depth: number): Translation {
    const translation =
      this.#translations.get(depth) ??
      translate(this.#claim, { depth, steps: MOST_STEPS, checkpoint: this.#checkpoint });
    this.#translations.set(depth, translation);
    return translation;
  }

  /** Undefined if it is too large. */
  #deeper(depth: number): Translation | undefined {
    try {
      return this.#translation(depth);
    } catch (error) {
      if (error instanceof TooLong) return undefined;
      throw error;
    }
  }

  #fails(point: Point, trials = this.#trials): VerifyResult {
    let left = SHRINKING_WORK / (100 + trials.graph.size);
    const stillFails = (other: Point): boolean => left-- > 0 && trials.fails(other);
    return failureAt(this.#claim, shrink(point, this.#claim.space.coordinates, this.#sampler, stillFails));
  }

  #exhausted(): VerifyResult {
    if (!this.#trials.hasAdmitted)
      throw new VerifyInputError("No input meets requires, so there is nothing to check");
    return holds(engineAssumptions(this.#trials.translation.machine));
  }

  /** Tries the samples, and unrolls further while some of them go on. */
  #quickRounds(): VerifyResult | undefined {
    const sampler = this.#sampler;
    let translation = this.#deeper(FIRST_DEPTH) ?? this.#translation(2);
    for (let points: Point[] | undefined; ; points = this.#far) {
      const trials = new Trials(this.#claim, translation);
      const { size, constants } = trials.graph;
      [this.#trials, this.#far, sampler.constants] = [trials, [], constants];
      points ??= Array.from({ length: Math.min(EDGES + SAMPLES, EDGES + QUICK_WORK / size) }, (_, i) =>
        i < EDGES ? sampler.edge(i) : sampler.sample(),
      );
      for (const [i, point] of points.entries()) {
        const outcome = trials.call(point);
        if (isFailure(outcome)) return this.#fails(point);
        if (!outcome) this.#far.push(point);
        else if (i < CROSS_CHECKS) trials.crossCheck(point, outcome);
        this.#checkpoint();
      }
      this.#hasAdmitted ||= trials.hasAdmitted;
      this.#obstacle = this.#far[0] && this.#describe(translation, translation.unrolled, this.#far[0]);
      const { depth, t } = translation.machine;
      const deeper = this.#far.length > 0 && t.store.size < MOST_EAGER_TERMS && this.#deeper(2 * depth);
      if (!deeper) break;
      translation = deeper;
    }
    const far = this.#far
      .slice(0, PATIENT_CALLS)
      .find((point) => isFailure(this.#trials.callPatiently(point, this.#checkpoint)));
    return far && this.#fails(far);
  }

  async #race(): Promise<VerifyResult | undefined> {
    const size = sizeOf(this.#claim.space);
    const { machine, unspecified } = this.#trials.translation;
    const isExact = machine.inexact.all.length === 0;
    const descent = descend(this.#trials, this.#sampler, this.#starts);
    const hunt = size <= SMALL_SPACE ? exhaust(this.#trials, descent) : descent;
    const early =
      size <= TINY_SPACE &&
      isExact &&
      this.#far.length === 0 &&
      this.#advance(hunt, 1000 * Math.min(1, this.#clock.secondsLeft));
    if (early) return early;
    const turn = size <= SMALL_SPACE || !isExact || unspecified.ways.length > 0 ? LONG_TURN : SHORT_TURN;
    const proof = this.#prove().finally(() => this.#stop.abort());
    const search = this.#search(hunt, turn).finally(() => this.#stop.abort());
    const ends = await Promise.allSettled([search, proof]);
    for (const end of ends) if (end.status === "fulfilled" && end.value) return end.value;
    for (const end of ends) if (end.status === "rejected") throw end.reason;
    return undefined;
  }

  #advance(hunt: Hunt, milliseconds: number): VerifyResult | undefined {
    const until = performance.now() + milliseconds;
    do {
      const { done, value } = hunt.next();
      if (done) return value === "none" ? this.#exhausted() : this.#fails(value);
    } while (performance.now() < until);
    return undefined;
  }

  async #search(hunt: Hunt, turn: number): Promise<VerifyResult | undefined> {
    // An easy proof is over before the search has taken much from it.
    for (let turns = 0; ; turns++) {
      await this.#clock.breathe(true);
      if (this.#stop.signal.aborted || this.#clock.expired) return undefined;
      const result = this.#advance(hunt, Math.min(turn, turns / 2));
      if (result) return result;
    }
  }

  #describe(translation: Translation, doubt: Doubt, point: Point): string {
    const conditions = doubt.ways
      .slice(0, MOST_WAYS_TOLD_APART)
      .map((way) => translation.machine.paths.conditionOf([way]));
    const graph = new Graph(translation, conditions);
    graph.moveTo(point);
    const why =
      doubt.ways[
        Math.max(
          0,
          conditions.findIndex((condition) => graph.numberOf(condition) === 1),
        )
      ].value;
    const call = describeCall(this.#claim, point);
    return doubt === translation.unrolled
      ? `${call} is still in ${String(why)} after ${translation.machine.depth} turns`
      : `in ${call}, ${String(why)}`;
  }

  /** Deepens until the solver shows that no input fails and none goes on further. */
  async #prove(): Promise<VerifyResult | undefined> {
    const clock = this.#clock;
    let translation =
      this.#far.length > 0
        ? (this.#translations.get(FIRST_DEPTH) ?? this.#trials.translation)
        : this.#trials.translation;

    for (let isTrusted = true; !this.#stop.signal.aborted; ) {
      const { machine, fails, excluded, unrolled, unspecified } = translation;
      const { t } = machine;
      const trials =
        translation === this.#trials.translation ? this.#trials : new Trials(this.#claim, translation);
      const prover = new Prover(translation, this.#settings);
      const isCut = this.#far.some((point) => trials.isFar(point));
      const canProve = isTrusted && !isCut;
      const goal = canProve
        ? t.or(fails, unrolled.condition, unspecified.condition)
        : t.and(fails, t.not(unspecified.condition));
      const answer = await prover.reach(
        goal,
        isCut ? Math.min(clock.secondsLeft / 4, MOST_SECONDS_WHILE_CUT) : clock.secondsLeft,
      );

      if (answer.kind === "never" && canProve) {
        const isVacuous =
          !this.#hasAdmitted && (await prover.reach(t.not(excluded), clock.secondsLeft)).kind === "never";
        if (isVacuous) throw new VerifyInputError("No input meets requires, so there is nothing to check");
        return holds(answer.assumptions);
      }
      if (answer.kind === "reached") {
        const { point } = answer;
        const outcome = trials.callPatiently(point, this.#checkpoint);
        if (isFailure(outcome)) return this.#fails(point, trials);
        if (!trials.isFar(point)) {
          if (outcome) trials.crossCheck(point, outcome);
          this.#obstacle = this.#describe(translation, unspecified, point);
          isTrusted = false;
          continue;
        }
        this.#far.unshift(point);
        this.#obstacle = this.#describe(translation, unrolled, point);
      } else if (!isCut) {
        if (answer.kind === "open")
          this.#obstacle = answer.limit ?? (isTrusted ? this.#inexactObstacle(translation) : this.#obstacle);
        break;
      }
      const deeper = this.#stop.signal.aborted ? undefined : this.#deeper(2 * machine.depth);
      if (!deeper) break;
      translation = deeper;
    }
    // The search has the rest of the time.
    while (!this.#stop.signal.aborted && !clock.expired) await clock.breathe(true);
    return undefined;
  }

  #inexactObstacle({ machine }: Translation): string | undefined {
    const names = [...new Set(machine.inexact.all.map(({ name }) => (name in Math ? `Math.${name}` : name)))];
    return names.length > 0 ? `a proof can use only a few facts about ${names.join(" and ")}` : undefined;
  }
}
