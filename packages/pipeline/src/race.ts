// Who gets the thread, as a table of shares. Time here is the search's count of operations: while the search
// does one, an engine with a share of two does two. An engine that knows how well a part suits it scales its
// share by its promise.
import { bits } from "./engines/bits.js";
import type { Engine } from "./engines/contract.js";
import { enumeration } from "./engines/enumeration.js";
import { halving, theorems } from "./engines/proofs.js";
import { roundOff } from "./engines/round-off.js";
import { search } from "./engines/search.js";
import type { Phase } from "./outcome.js";
import type { EngineName } from "./plan.js";

/** From each time on, until the next, the engine has that share. */
export type Shares = readonly (readonly [from: number, share: number])[];

export interface Entry {
  readonly engine: Engine;
  readonly phase: Phase;
  readonly main: Shares;
  readonly worker: Shares;
  /** Where a check must end by itself, the engine stops at this many times the work of a full schedule. */
  readonly most: number;
}

// Most models need less than the search's head start, and most proofs only their first turn. Most other models
// come within a second, so the engines that are slow to start wait, or have a small share, until then.
// biome-ignore format: a row for each engine
export const RACE: Readonly<Record<EngineName, Entry>> = {
  search:      { engine: search,      phase: "search",    most: Infinity, worker: [[0, 1]],    main: [[0, 1]] },
  theorems:    { engine: theorems,    phase: "prove",     most: 1,        worker: [],          main: [[4e5, 15], [1.6e6, 2], [2e7, 0.5]] },
  halving:     { engine: halving,     phase: "prove",     most: 2,        worker: [],          main: [[2e6, 1.5], [1.2e7, 0.2], [1.5e8, 2]] },
  "round-off": { engine: roundOff,    phase: "prove",     most: 2,        worker: [[0, 4]],    main: [[5e5, 8]] },
  enumeration: { engine: enumeration, phase: "enumerate", most: 4,        worker: [[0, 1]],    main: [[1e6, 1]] },
  bits:        { engine: bits,        phase: "bits",      most: 3,        worker: [[0, 0.25]], main: [[1.5e6, 6], [5e6, 1]] },
};

/** The time at which an engine has had this much, and is due more. */
export function timeDue(shares: Shares, operations: number): number {
  let left = operations;
  for (const [i, [from, share]] of shares.entries()) {
    const allowed = share * ((shares[i + 1]?.[0] ?? Number.POSITIVE_INFINITY) - from);
    if (left < allowed) return from + left / share;
    left -= allowed;
  }
  return Number.POSITIVE_INFINITY;
}
