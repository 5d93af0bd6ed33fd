// Bounds on round-off and the search for large errors, which share their boxes.
import { type Checkpoint, isVariable, type Term } from "@stagesat/terms";
import { Meter } from "../meter.js";
import { Boxes } from "./boxes.js";
import { LastBits } from "./last-bits.js";
import { type Goal, type Problem, problemOf } from "./problem.js";
import { either, isNothing, only } from "./values.js";

/** The first boxes often are the whole proof, and the search needs them too. */
const HEAD_START = 1e7;
/** The work of the search, for each unit of work on the boxes. */
const SEARCH_SHARE = 1.5;
const DRAWS = 500;

export interface ErrorOptions {
  readonly goal?: Goal;
  readonly random: () => number;
  readonly checkpoint?: Checkpoint;
}

export interface ErrorStep {
  readonly operations: number;
  /** Values of variables that seem to be a model, and to have a better goal than any before. They are not checked. */
  readonly point?: ReadonlyMap<Term, number>;
}

export class ErrorAnalysis {
  readonly #problem: Problem;
  readonly #options: ErrorOptions;
  readonly #meter: Meter;
  #boxes?: Boxes;
  #search?: LastBits;
  #searched = 0;
  #canCut = true;

  /** It does little until it is advanced. */
  constructor(formulas: readonly Term[], options: ErrorOptions) {
    this.#problem = problemOf(formulas, options.goal);
    this.#options = options;
    this.#meter = new Meter(options.checkpoint);
  }

  /** Whether some sum is little more than round-off. If none is, other engines do better. */
  get isAboutErrors(): boolean {
    const { goal, cancelling, aboutErrors } = this.#problem;
    return this.#options.goal ? goal !== undefined && aboutErrors.has(goal) : cancelling.size > 0;
  }

  /** It is proved that the formulas have no model, or none whose goal is better than the value that was reached. */
  get isClosed(): boolean {
    const boxes = this.#boxes;
    if (!boxes || boxes.floor === -Infinity)
      return boxes?.heap.items.length === 0 && boxes.stuck.length === 0;
    return boxes.bound <= boxes.floor;
  }

  /** No model has a better goal. A goal of NaN is the worst of all. */
  get bound(): number {
    const boxes = this.#boxes;
    return this.#signed(boxes && this.#problem.goal ? Math.max(boxes.bound, boxes.floor) : Infinity);
  }

  /** Some model has a goal that is at least as good as this. */
  reach(value: number): void {
    const boxes = this.#started();
    if (this.#problem.goal && this.#signed(value) > boxes.floor) boxes.floor = this.#signed(value);
  }

  /** Finite ranges of variables, outside which no model has a goal that is better, as a number, than the one reached. */
  ranges(): Map<Term, readonly [low: number, high: number]> {
    const { heap, stuck, floor } = this.#started();
    const open = [...heap.items, ...stuck].filter(({ priority }) => priority >= floor);
    return new Map(
      this.#problem.inputs.flatMap(({ term }, i) => {
        const all = open.reduce((hull, { inputs }) => either(hull, inputs[i]), only(0));
        return isVariable(term as Term) && !all.specials && !isNothing(all)
          ? [[term as Term, [all.low, all.high]] as const]
          : [];
      }),
    );
  }

  /** Works for about this many operations. */
  advance(operations: number): ErrorStep {
    const meter = this.#meter;
    const before = meter.operations;
    meter.pauseAt = before + operations;
    const boxes = this.#started();
    let isBetter = false;
    while (!this.isClosed && !meter.spend(0)) {
      const cutting = meter.operations - this.#searched;
      if (this.#canCut && SEARCH_SHARE * (cutting - HEAD_START) <= this.#searched) {
        this.#canCut = boxes.cut();
        meter.spend(1000);
        continue;
      }
      this.#search ??= new LastBits(this.#problem, boxes, this.#options.random);
      isBetter = this.#search.draw(DRAWS) || isBetter;
      this.#searched += DRAWS * this.#search.program.cost;
      meter.spend(DRAWS * this.#search.program.cost);
    }
    const search = this.#search;
    const best = isBetter && search?.program.isFeasible(search.bestScore) ? search.best : undefined;
    const point =
      best &&
      new Map(
        this.#problem.inputs.flatMap(({ term }, i) =>
          isVariable(term as Term) ? [[term as Term, best[i]] as const] : [],
        ),
      );
    return { operations: meter.operations - before, point };
  }

  #started(): Boxes {
    this.#boxes ??= new Boxes(this.#problem, this.#meter);
    return this.#boxes;
  }

  #signed(value: number): number {
    return this.#options.goal?.isMinimum ? -value : value;
  }
}
