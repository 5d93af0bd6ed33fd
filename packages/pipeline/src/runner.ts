// Runs the engines of one thread. The next step always goes to the one that is furthest behind its share, and
// an engine takes turns among the parts that are still unsolved.
import type { Part, Workplace } from "./engines/contract.js";
import type { Step } from "./engines/step.js";
import type { EngineName } from "./plan.js";
import { RACE, type Shares, timeDue } from "./race.js";

interface Turn {
  readonly part: number;
  readonly steps: AsyncGenerator<Step, void, void>;
  promise: number;
}

interface Lane {
  readonly name: EngineName;
  readonly shares: Shares;
  readonly turns: Turn[];
  operations: number;
  /** The operations, each over the promise that held when it was done. */
  charged: number;
}

export class Runner {
  readonly #workplace: Workplace;
  readonly #lanes: Lane[];

  constructor(parts: readonly Part[], workplace: Workplace) {
    this.#workplace = workplace;
    this.#lanes = workplace.plan.engines.map((name) => {
      const { engine, main, worker } = RACE[name];
      const turns = parts.map((part) => ({ part: part.index, steps: engine(part, workplace), promise: 1 }));
      return { name, shares: workplace.thread.index === 0 ? main : worker, turns, operations: 0, charged: 0 };
    });
  }

  get #search(): Lane | undefined {
    return this.#lanes.find(({ name }) => name === "search");
  }

  /** A full schedule has run, for every part that is not solved. */
  get searchedInFull(): boolean {
    const search = this.#search;
    return (
      search !== undefined &&
      (search.turns.length === 0 || search.operations >= this.#workplace.plan.operations)
    );
  }

  /** The engine that is due, or undefined when all have had what they get. */
  get next(): EngineName | undefined {
    const { usesAllTime, operations } = this.#workplace.plan;
    const search = this.#search;
    // A schedule of so many starts has no length in operations until it is over.
    const end = Number.isFinite(operations) || search?.turns.length ? operations : (search?.operations ?? 0);
    let [soonest, due]: [number, EngineName?] = [usesAllTime || !search ? Number.POSITIVE_INFINITY : end];
    for (const lane of this.#lanes) {
      const time = lane.turns.length > 0 ? timeDue(lane.shares, lane.charged) : Number.POSITIVE_INFINITY;
      if (time < soonest && (usesAllTime || lane.operations < RACE[lane.name].most * operations))
        [soonest, due] = [time, lane.name];
    }
    return due;
  }

  /** Gives an engine one step. Returns the part that it was for, if it ran. */
  async step(name: EngineName): Promise<number | undefined> {
    const { standings, tally } = this.#workplace;
    const lane = this.#lanes.find((own) => own.name === name) as Lane;
    const turn = lane.turns[0];
    const isSolved = tally.isSolved(turn.part);
    const { done, value: step } = await (isSolved ? turn.steps.return() : turn.steps.next());
    lane.turns.shift();
    if (done) return undefined;
    lane.turns.push(turn);
    turn.promise = step.promise ?? turn.promise;
    lane.operations += step.operations;
    standings.operations += step.operations;
    lane.charged += (step.operations + (step.wait ?? 0)) / turn.promise;
    standings.record(turn.part, step);
    if (standings.isSolved(turn.part)) tally.markSolved(turn.part);
    return turn.part;
  }

  /** Lets the engines put away what they hold. */
  async close(): Promise<void> {
    await Promise.all(this.#lanes.flatMap(({ turns }) => turns.map(({ steps }) => steps.return())));
  }
}
