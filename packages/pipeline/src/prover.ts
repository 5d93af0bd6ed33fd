// The main thread's proofs. They take turns among the unsolved parts, and hand their leads to the search.
import type { SearchSpace } from "@stagesat/objective";
import { type Point, PointEditor, type Random } from "@stagesat/optimizer";
import type { Leads, Proof, Refutation } from "@stagesat/refute";
import { postOrder, satisfies, type Term } from "@stagesat/terms";
import { unguarded } from "./clock.js";
import type { Search } from "./searcher.js";

/** About a millisecond. */
const SLICE_OPERATIONS = 1e6;
const WIDE_BITS = 1024;

export class Prover {
  /** The work done, as a count that repeats from run to run. */
  operations = 0;
  /** A part that has no model, and why. */
  refuted?: Refutation & { readonly part: number };
  readonly #parts: readonly (readonly Term[])[];
  readonly #search: Search;
  readonly #queue: { readonly part: number; proof?: Proof; isWide?: boolean }[];
  readonly #leads = new Map<number, Leads>();

  constructor(parts: readonly (readonly Term[])[], search: Search) {
    this.#parts = parts;
    this.#search = search;
    this.#queue = search.plan.prove ? parts.map((_, part) => ({ part })) : [];
  }

  get finished(): boolean {
    return this.#queue.length === 0;
  }

  async step(): Promise<void> {
    const turn = this.#queue.shift();
    if (!turn || this.#search.standings.isSolved(turn.part)) return;
    const { part } = turn;
    // Most models are found before the first turn, which spares loading this.
    turn.proof ??= (await import("@stagesat/refute")).startProof(this.#parts[part], this.#search.checkpoint);
    const { proof } = turn;
    // One step on wide ranges can take seconds.
    turn.isWide ??= postOrder(this.#parts[part]).some(({ sort }) => sort.width > WIDE_BITS);
    const guard = (turn.isWide && this.#search.guard) || unguarded;
    const { operations, done, refutation, leads } = guard(() => proof.advance(SLICE_OPERATIONS));
    this.operations += operations;
    if (leads) this.#leads.set(part, leads);
    if (refutation) this.refuted = { ...refutation, part };
    else if (!done) this.#queue.push(turn);
    else if (leads) this.#tryAsModel(part, leads.point);
  }

  /** Brings a start within the narrowed bounds, and moves the first after a lead to that lead's point. */
  readonly adjustStart = (part: number, point: Point, random: Random): void => {
    const leads = this.#leads.get(part);
    if (!leads) return;
    const space = this.#search.spaces[part];
    const editor = new PointEditor(space.coordinates, point);
    for (const [index, variable] of space.variables.entries()) {
      const bounds = space.coordinates[index].kind === "float" && leads.bounds.get(variable);
      if (!bounds || (bounds[0] <= editor.getFloat(index) && editor.getFloat(index) <= bounds[1])) continue;
      const t = random();
      editor.setFinite(index, bounds[0] * (1 - t) + bounds[1] * t);
    }
    space.assign(point, leads.point);
    this.#leads.set(part, { bounds: leads.bounds, point: new Map() });
  };

  /** The case at which a proof gets stuck is usually a model. */
  #tryAsModel(part: number, values: Leads["point"]): void {
    const { spaces, standings, checkpoint } = this.#search;
    const space: SearchSpace = spaces[part];
    const point = new BigUint64Array(space.coordinates.length);
    space.assign(point, values);
    if (satisfies(space.toModel(point, checkpoint), this.#parts[part], checkpoint))
      standings.offer(part, { point, value: 0, violated: 0 });
  }
}
