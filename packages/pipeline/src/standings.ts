// The best that any thread has found so far, for each independent part of the problem.
import type { Point } from "@stagesat/optimizer";
import type { Stage } from "./plan.js";
import type { Slice } from "./stages.js";

/** A point with its S2 value. */
export interface Incumbent {
  readonly point: Point;
  readonly value: number;
  readonly violated: number;
}

export class Standings {
  readonly incumbents: (Incumbent | undefined)[];
  /** The stage that ran last. */
  stage: Stage = "s1";
  evaluations = 0;
  #unsolved: number;

  constructor(parts: number) {
    this.incumbents = Array.from({ length: parts }, () => undefined);
    this.#unsolved = parts;
  }

  isSolved(part: number): boolean {
    return this.incumbents[part]?.value === 0;
  }

  get allSolved(): boolean {
    return this.#unsolved === 0;
  }

  /** The sum over the parts; infinite until each has been scored. */
  total(of: "value" | "violated"): number {
    return this.incumbents.reduce((sum, incumbent) => sum + (incumbent?.[of] ?? Number.POSITIVE_INFINITY), 0);
  }

  record(part: number, slice: Slice): void {
    this.evaluations += slice.evaluations;
    this.stage = slice.stage;
    // S1's values are on another scale, and its zero is no model.
    if (slice.stage !== "s1") this.offer(part, slice);
  }

  offer(part: number, incumbent: Incumbent): void {
    if (incumbent.value >= (this.incumbents[part]?.value ?? Number.POSITIVE_INFINITY)) return;
    this.incumbents[part] = incumbent;
    if (incumbent.value === 0) this.#unsolved--;
  }
}
