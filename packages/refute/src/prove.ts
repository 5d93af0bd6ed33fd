// The proof: close a case by the cheapest technique that can, or else split it in two. A conflict that
// does not rest on the last split closes both of its cases at once (conflict-directed backjumping).
import type { Term } from "@stagesat/terms";
import { chooseSplit, type Split } from "./branch.js";
import { conflictInCongruence } from "./congruence.js";
import { cornerPoint, type Leads, narrowedBounds, roundedPoint } from "./leads.js";
import { conflictInRelaxation, relax, solutionOf } from "./linear/relaxation.js";
import type { Meter, Task } from "./meter.js";
import { buildNetwork, type Node } from "./network.js";
import { conflictInOrder } from "./order/cycles.js";
import { Patience } from "./patience.js";
import { Propagator } from "./propagate.js";
import { isPoint, TRUE } from "./range.js";
import { Trail } from "./trail.js";

/** From the plainest to the strongest. */
export const PROOF_TECHNIQUES = ["boolean", "intervals", "congruence", "order", "linear-relaxation"] as const;
export type ProofTechnique = (typeof PROOF_TECHNIQUES)[number];

export interface Refutation {
  /** The strongest technique that any case needed. */
  readonly technique: ProofTechnique;
  /** The indices of formulas that have no model together. */
  readonly core: readonly number[];
}

interface Conflict {
  readonly technique: ProofTechnique;
  readonly nodes: readonly Node[];
}

interface Level extends Split {
  readonly trailLength: number;
  /** Once the first case is closed, the depths of the splits that this rested on. */
  firstGrounds?: ReadonlySet<number>;
}

const SCAN_COST = 400;
const STRUCTURE_COST = 1000;
const TRACE_COST = 40;
/** A wide sort can be halved very many times. The proof gives up before it fills the memory. */
const MOST_TRAIL_BYTES = 2 ** 28;

/** Undefined when a case can neither be closed nor split. Its values are then the last lead. */
export function* prove(
  formulas: readonly Term[],
  meter: Meter,
  report: (leads: Leads) => void,
): Task<Refutation | undefined> {
  const network = yield* buildNetwork(formulas, meter);
  const nodes = [...network.values()];
  const knownAtOnce = new Set(nodes.filter(({ rule, range }) => rule && isPoint(range)));
  const trail = new Trail();
  const propagator = new Propagator(nodes, trail, meter);
  const structural = [
    { technique: "congruence", find: conflictInCongruence, patience: new Patience() },
    { technique: "order", find: conflictInOrder, patience: new Patience() },
  ] as const;
  const linear = new Patience();
  const levels: Level[] = [];
  const splits = new Uint32Array(nodes.length);
  /** The nodes whose ranges before any split some closed case rests on. */
  const needed = new Set<Node>();
  let bounds: Leads["bounds"] = new Map();
  let strongest = 0;

  function* findConflict(): Task<Conflict | undefined> {
    const emptied = yield* propagator.propagate();
    if (emptied) return { technique: "boolean", nodes: [emptied] };
    for (const { technique, find, patience } of structural) {
      if (!patience.isDue()) continue;
      const culprits = find(nodes);
      if (meter.spend(STRUCTURE_COST * nodes.length)) yield;
      if (!culprits) continue;
      patience.reward();
      return { technique, nodes: culprits };
    }
    if (!linear.isDue()) return undefined;
    const relaxation = yield* relax(nodes, meter);
    const culprits = yield* conflictInRelaxation(relaxation, meter);
    if (culprits) linear.reward();
    if (culprits) return { technique: "linear-relaxation", nodes: culprits };
    if (levels.length > 0) return undefined;
    bounds = narrowedBounds(nodes);
    report({ bounds, point: roundedPoint(solutionOf(relaxation, meter)) });
    return undefined;
  }

  /** Leaves the closed cases, and enters the next open one. False if there is none. */
  function backjump(conflict: Conflict): boolean {
    const start = levels[0]?.trailLength ?? trail.length;
    const { nodes: grounds, depths } = trail.trace(conflict.nodes, start);
    meter.spend(TRACE_COST * (trail.length - start));
    for (const node of grounds) needed.add(node);
    strongest = Math.max(strongest, PROOF_TECHNIQUES.indexOf(conflict.technique));
    for (let depth = levels.length - 1; depth >= 0; depth--) {
      const level = levels[depth];
      trail.undoTo(level.trailLength);
      if (depths.delete(depth)) {
        if (!level.firstGrounds) {
          level.firstGrounds = depths;
          propagator.restrict(level.node, level.cases[1], { depth });
          return true;
        }
        for (const earlier of level.firstGrounds) depths.add(earlier);
      }
      splits[level.node.index]--;
      levels.pop();
    }
    return false;
  }

  for (const [formula, term] of formulas.entries())
    propagator.restrict(network.get(term) as Node, TRUE, { formula });
  for (;;) {
    const conflict = yield* findConflict();
    if (conflict) {
      if (backjump(conflict)) continue;
      break;
    }
    const split = trail.bytes < MOST_TRAIL_BYTES && chooseSplit(nodes, splits);
    if (!split) return void report({ bounds, point: cornerPoint(nodes) });
    splits[split.node.index]++;
    levels.push({ ...split, trailLength: trail.length });
    propagator.restrict(split.node, split.cases[0], { depth: levels.length - 1 });
    if (meter.spend(SCAN_COST * nodes.length)) yield;
  }

  const grounds = trail.trace(needed, 0);
  const usesValues = [...grounds.nodes].some(
    (node) => node.term.sort.kind !== "bool" || knownAtOnce.has(node),
  );
  return {
    technique: PROOF_TECHNIQUES[Math.max(strongest, Number(usesValues))],
    core: [...grounds.formulas].sort((a, b) => a - b),
  };
}
