// One thread's search. It takes turns among the parts that are still unsolved, a slice at a time.
import type { SearchSpace } from "@stagesat/objective";
import type { Checkpoint } from "@stagesat/terms";
import type { Plan } from "./plan.js";
import { type Share, schedule } from "./schedule.js";
import { type Optimizers, type Slice, Stages } from "./stages.js";
import type { Standings } from "./standings.js";

export interface Search {
  readonly spaces: readonly SearchSpace[];
  readonly plan: Plan;
  readonly optimizers: Optimizers;
  readonly standings: Standings;
  readonly checkpoint?: Checkpoint;
}

export class Searcher {
  readonly #standings: Standings;
  readonly #queue: { readonly part: number; readonly slices: AsyncGenerator<Slice, void> }[];

  constructor({ spaces, plan, optimizers, standings, checkpoint }: Search, share: Share) {
    this.#standings = standings;
    this.#queue = spaces.map((space, part) => ({
      part,
      slices: schedule(space, new Stages(space, plan, optimizers, checkpoint), plan, share),
    }));
  }

  /** Every part is solved, or has used up its schedule. */
  get finished(): boolean {
    return this.#queue.length === 0;
  }

  /** Runs one slice, and returns the part that it was for. */
  async step(isSolvedElsewhere: (part: number) => boolean = () => false): Promise<number | undefined> {
    const turn = this.#queue.shift();
    if (!turn || this.#standings.isSolved(turn.part) || isSolvedElsewhere(turn.part)) return undefined;
    const { done, value: slice } = await turn.slices.next();
    if (done) return undefined;
    this.#standings.record(turn.part, slice);
    this.#queue.push(turn);
    return turn.part;
  }
}
