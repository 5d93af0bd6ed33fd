// All that the engines have found so far, for each independent part of the problem.
import type { Point } from "@stagesat/optimizer";
import type { Box, Leads } from "@stagesat/refute";
import type { Model } from "@stagesat/terms";
import type { Refutation, Step } from "./engines/step.js";
import type { CircuitSize } from "./outcome.js";
import type { Stage } from "./plan.js";

/** A point with its S2 value. */
export interface Incumbent {
  readonly point: Point;
  readonly value: number;
  readonly violated: number;
}

export class Standings {
  readonly incumbents: (Incumbent | undefined)[];
  /** From the engines that find a model and no point. */
  readonly models: (Model | undefined)[] = [];
  readonly leads: (Leads | undefined)[] = [];
  readonly boxes: (Box | undefined)[] = [];
  readonly notes: Set<string> = new Set();
  /** A part that has no model, and why. */
  refuted?: Refutation & { readonly part: number };
  /** The stage that ran last. */
  stage: Stage = "s1";
  evaluations = 0;
  /** Of the main thread. */
  operations = 0;
  readonly #circuits = new Map<number, CircuitSize>();
  #unsolved: number;

  constructor(parts: number) {
    this.incumbents = Array.from({ length: parts }, () => undefined);
    this.#unsolved = parts;
  }

  isSolved(part: number): boolean {
    return this.incumbents[part]?.value === 0 || this.models[part] !== undefined;
  }

  get allSolved(): boolean {
    return this.#unsolved === 0;
  }

  /** The sum over the parts; infinite until each has been scored. */
  total(of: "value" | "violated"): number {
    return this.incumbents.reduce(
      (sum, incumbent, part) => sum + (this.models[part] ? 0 : (incumbent?.[of] ?? Number.POSITIVE_INFINITY)),
      0,
    );
  }

  /** The circuits of all parts together. */
  get circuit(): CircuitSize | undefined {
    const sum = (of: keyof CircuitSize): number =>
      [...this.#circuits.values()].reduce((total, size) => total + size[of], 0);
    return this.#circuits.size > 0
      ? { gates: sum("gates"), variables: sum("variables"), clauses: sum("clauses") }
      : undefined;
  }

  record(part: number, { slice, model, refutation, leads, circuit, note }: Omit<Step, "operations">): void {
    if (slice) {
      this.evaluations += slice.evaluations;
      this.stage = slice.stage;
      // S1's values are on another scale, and its zero is no model.
      if (slice.stage !== "s1") this.offer(part, slice);
    }
    if (model && !this.isSolved(part)) {
      this.models[part] = model;
      this.#unsolved--;
    }
    if (refutation) this.refuted ??= { ...refutation, part };
    if (leads) this.leads[part] = leads;
    if (circuit) this.#circuits.set(part, circuit);
    if (note) this.notes.add(note);
  }

  offer(part: number, incumbent: Incumbent): void {
    if (this.models[part] || incumbent.value >= (this.incumbents[part]?.value ?? Number.POSITIVE_INFINITY))
      return;
    this.incumbents[part] = incumbent;
    if (incumbent.value === 0) this.#unsolved--;
  }
}
