// Decides what the loop computes when. Whatever does not depend on the position in the row is hoisted out of it.
// The rest goes conjunct by conjunct, the cheapest first, and a step ends early once its four points are ruled out.
import { conjunctsOf, type Term } from "@stagesat/terms";
import { appendInOrder } from "@stagesat/wasm";
import type { Layout } from "./box.js";
import { ADDRESS, POSITIONS, variableValues, wordAt } from "./inputs.js";
import { anyOf, lowerValues, mayHold, mustHold } from "./values/lower.js";
import { and, andNot, FALSE, INT32, type Pack, TRUE, type Vector } from "./vectors.js";

/** Some vectors to compute in order. What follows is skipped if no lane of `alive` is then set. */
export interface Stage {
  readonly vectors: readonly Vector[];
  readonly alive: Vector;
}

export interface Program {
  readonly perRow: Stage;
  /** The last stage leaves alive the lanes to report. */
  readonly perStep: readonly Stage[];
  /** Among the lanes reported, those that hang on an unspecified result. */
  readonly tainted: Vector;
  /** The number of vectors. */
  readonly size: number;
  /** In nanoseconds, if nothing is skipped. */
  readonly rowCost: number;
  readonly stepCost: number;
}

/** The nanoseconds of a test and a branch, and of starting a row. */
const EXIT_COST = 0.3;
const ROW_COST = 5;
/** A test is put only before work that costs several times as much. */
const WORTH_SKIPPING = 6 * EXIT_COST;

const totalCost = (vectors: readonly Vector[]): number => vectors.reduce((sum, { cost }) => sum + cost, 0);

/** The lanes that a conjunct leaves alive: those of the mask, or if it is not `positive` the others. */
interface Condition {
  readonly mask: Pack;
  readonly positive: boolean;
}

function narrowed(alive: Pack, { mask, positive }: Condition): Pack {
  if (!positive) return andNot(alive, mask);
  return alive === TRUE ? mask : and(alive, mask);
}

/** Orders by the dearest chain of work under each condition, which takes one pass where their sums would not. */
function cheapestFirst(conditions: readonly Condition[]): Condition[] {
  const order: Vector[] = [];
  const seen = new Set<Vector>();
  for (const { mask } of conditions) appendInOrder(mask[0], seen, order);
  const chains = new Map<Vector, number>();
  const chainOf = (node: Vector): number => chains.get(node) ?? 0;
  for (const node of order)
    if (node.varies) chains.set(node, node.cost + Math.max(0, ...node.inputs.map(chainOf)));
  return conditions.toSorted((a, b) => chainOf(a.mask[0]) - chainOf(b.mask[0]));
}

export function programOf(formulas: readonly Term[], layout: Layout): Program {
  const lower = lowerValues(variableValues(layout));
  const conjuncts = conjunctsOf(formulas).map(({ atom, positive }) => {
    const value = lower(atom);
    return { mask: positive ? mayHold(value) : mustHold(value), positive, taint: value.taint };
  });

  const seen = new Set([POSITIONS]);
  const hoisted: Vector[] = [];
  /** Takes on the new work under a pack, and returns the part that is done at every step. */
  const schedule = ([root]: Pack): Vector[] => {
    const order: Vector[] = [];
    appendInOrder(root, seen, order);
    for (const node of order) if (!node.varies) hoisted.push(node);
    return order.filter((node) => node.varies);
  };

  const rowAlive = conjuncts.filter(({ mask }) => !mask[0].varies).reduce(narrowed, TRUE);
  schedule(rowAlive);
  const stages: { vectors: Vector[]; alive: Vector }[] = [];
  let alive = TRUE;
  for (const condition of cheapestFirst(conjuncts.filter(({ mask }) => mask[0].varies))) {
    alive = narrowed(alive, condition);
    const vectors = schedule(alive);
    const before = totalCost(vectors) < WORTH_SKIPPING ? stages.pop() : undefined;
    stages.push({ vectors: before ? before.vectors.concat(vectors) : vectors, alive: alive[0] });
  }
  const stepCost = stages.reduce((sum, { vectors }) => sum + totalCost(vectors) + EXIT_COST, EXIT_COST);

  // Few steps get this far, so the lanes past the end of a row are masked only here.
  const tainted = anyOf(conjuncts.map(({ taint }) => taint)) ?? FALSE;
  const inRow = INT32.lessSigned([POSITIONS], wordAt(ADDRESS.rowLength));
  const reported = andNot(and(inRow, alive), andNot(tainted, wordAt(ADDRESS.wantsTainted)));
  stages.push({ vectors: schedule(reported), alive: reported[0] });
  return {
    perRow: { vectors: hoisted, alive: rowAlive[0] },
    perStep: stages,
    tainted: tainted[0],
    size: seen.size,
    rowCost: ROW_COST + totalCost(hoisted),
    stepCost,
  };
}
