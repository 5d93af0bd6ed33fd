// One thread's search. It takes turns among the parts that are still unsolved, a slice at a time.
import type { SearchSpace } from "@stagesat/objective";
import type { Point, Random } from "@stagesat/optimizer";
import type { Checkpoint } from "@stagesat/terms";
import type { Guard } from "./clock.js";
import type { Plan } from "./plan.js";
import { type Share, schedule } from "./schedule.js";
import { type Optimizers, type Slice, Stages } from "./stages.js";
import type { Standings } from "./standings.js";
import { startingPoint } from "./starts.js";

export interface Search {
  readonly spaces: readonly SearchSpace[];
  readonly plan: Plan;
  readonly optimizers: Optimizers;
  readonly standings: Standings;
  readonly checkpoint?: Checkpoint;
  readonly guard?: Guard;
  /** May move a start to somewhere more promising. */
  readonly adjustStart?: (part: number, point: Point, random: Random) => void;
}

export class Searcher {
  /** The work done, as a count that repeats from run to run. */
  operations = 0;
  readonly #search: Search;
  readonly #queue: { readonly part: number; readonly slices: AsyncGenerator<Slice, void> }[];

  constructor(search: Search, share: Share) {
    const { spaces, plan, optimizers, checkpoint, guard, adjustStart } = search;
    this.#search = search;
    this.#queue = (plan.search ? spaces : []).map((space, part) => {
      const start = (random: Random): Point => {
        const point = startingPoint(space.coordinates, random);
        if (plan.looseLimits) space.assign(point, space.loosestLimits);
        adjustStart?.(part, point, random);
        return point;
      };
      return {
        part,
        slices: schedule(new Stages(space, plan, optimizers, checkpoint, guard), plan, share, start),
      };
    });
  }

  /** A full schedule has run, for every part that is not solved. */
  get ranInFull(): boolean {
    return this.#queue.length === 0 || this.operations >= this.#search.plan.operations;
  }

  get finished(): boolean {
    return this.#search.plan.usesAllTime ? this.#queue.length === 0 : this.ranInFull;
  }

  /** Runs one slice, and returns the part that it was for. */
  async step(isSolvedElsewhere: (part: number) => boolean = () => false): Promise<number | undefined> {
    const { standings } = this.#search;
    const turn = this.#queue.shift();
    if (!turn || standings.isSolved(turn.part) || isSolvedElsewhere(turn.part)) return undefined;
    const { done, value: slice } = await turn.slices.next();
    if (done) return undefined;
    standings.record(turn.part, slice);
    this.operations += slice.operations;
    this.#queue.push(turn);
    return turn.part;
  }
}
