// The search for a large error. Round-off is noise on a smooth envelope, so there is no slope to follow. The boxes show
// where the envelope is high. From there, one input at a time is drawn again: that redraws only the errors which depend
// on it, and keeps the luck of the others.
import type { Box, Boxes } from "./boxes.js";
import { ceilingOn, floorOn, type Grid, powerOfTwo, stepAt } from "./grid.js";
import type { Problem } from "./problem.js";
import { Program } from "./program.js";
import { isEmpty, type Span } from "./spans.js";

/** A climb ends after this many draws for each input without a gain, times Luby's sequence. */
const PATIENCE = 40;
const DOUBLES: Grid = { precision: 53, least: -1074, largest: Number.MAX_VALUE, isNarrow: true };

/** 1, 1, 2, 1, 1, 2, 4, … */
function luby(n: number): number {
  let rest = n;
  while ((rest & (rest + 1)) !== 0) rest -= 2 ** (31 - Math.clz32(rest)) - 1;
  return (rest + 1) / 2;
}

export class LastBits {
  /** The best point so far, in the order of the inputs. */
  best?: Float64Array;
  bestScore = -Infinity;
  readonly program: Program;
  readonly #boxes: Boxes;
  readonly #random: () => number;
  readonly #indices: readonly number[];
  readonly #grids: readonly Grid[];
  readonly #limits: readonly Span[];
  /** Of the box in which the climb began. */
  #widths: number[] = [];
  #score = -Infinity;
  #climbs = 0;
  #patience = 0;
  #idle = 0;

  constructor(problem: Problem, boxes: Boxes, random: () => number) {
    this.program = new Program(
      problem,
      problem.roots.filter((root) => !boxes.implied.has(root)),
    );
    this.#boxes = boxes;
    this.#random = random;
    this.#indices = problem.inputs.map(({ index }) => index);
    this.#grids = problem.inputs.map(({ grid }) =>
      grid?.isNarrow || grid?.precision === Infinity ? grid : DOUBLES,
    );
    this.#limits = (boxes.whole as Box).inputs;
  }

  /** True if the best point has changed. */
  draw(times: number): boolean {
    const { program } = this;
    const [at, random, indices, before] = [program.high, this.#random, this.#indices, this.bestScore];
    for (let i = 0; i < times && indices.length > 0; i++) {
      if (++this.#idle > this.#patience) this.#restart();
      const input = Math.floor(random() * indices.length);
      const index = indices[input];
      const old = at[index];
      at[index] = this.#near(input, old);
      const score = program.score();
      if (score > this.#score) this.#accept(score);
      else if (score !== this.#score) at[index] = old;
    }
    return this.bestScore > before;
  }

  #accept(score: number): void {
    this.#score = score;
    this.#idle = 0;
    if (score <= this.bestScore) return;
    this.bestScore = score;
    this.best = Float64Array.from(this.#indices, (index) => this.program.high[index]);
  }

  /** Steps of every size are equally likely, from one ULP up to the width of the box and somewhat beyond. */
  #near(input: number, x: number): number {
    const grid = this.#grids[input];
    const random = this.#random;
    const step = powerOfTwo(stepAt(grid, Math.abs(x)));
    const widest = Math.max(4 * this.#widths[input], Math.abs(x) / 16, 4 * step);
    const reach = Math.max(
      widest * powerOfTwo(-Math.floor(random() * Math.min(grid.precision - 8, 24))),
      64 * step,
    );
    return this.#inside(input, x + (2 * random() - 1) * Math.min(reach, widest));
  }

  #inside(input: number, x: number): number {
    const limits = this.#limits[input];
    const grid = this.#grids[input];
    if (isEmpty(limits)) return Number.NaN;
    const value =
      grid.precision === 24 && grid.least === -149 ? Math.fround(x) : (x < 0 ? ceilingOn : floorOn)(grid, x);
    return Math.min(Math.max(value, limits.low), limits.high) + 0;
  }

  #restart(): void {
    const { heap, stuck, whole } = this.#boxes;
    const random = this.#random;
    const all = heap.items.length > 0 ? heap.items : stuck;
    // The heap's first levels hold high boxes, and its later ones many.
    const { inputs } = all[Math.floor(all.length ** random()) - 1] ?? (whole as Box);
    const resumes = this.best && this.#climbs % 4 === 3;
    for (const [input, { low, high }] of inputs.entries()) {
      const [from, to] = [Math.max(low, -1e300), Math.min(high, 1e300)];
      const t = random();
      const drawn = resumes && random() < 0.6 ? (this.best as Float64Array)[input] : from * (1 - t) + to * t;
      this.program.high[this.#indices[input]] = this.#inside(input, drawn);
      this.#widths[input] = Math.max(to - from, 0);
    }
    this.#patience = PATIENCE * inputs.length * luby(++this.#climbs);
    this.#accept(this.program.score());
  }
}
