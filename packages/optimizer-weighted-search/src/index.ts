// Local search in the manner of WalkSAT and the breakout method: pick a violated constraint and one of
// its coordinates, move that, and keep the move unless it is worse. On a stall the violated constraints
// gain weight, which tilts the landscape until the point rolls out of its local minimum.
// It works best on logarithmic distances, where no one constraint drowns the rest.
import {
  defineOptimizer,
  type Optimizer,
  type Point,
  randomItem,
  randomStep,
  type Search,
  type SearchContext,
} from "@stagesat/optimizer";
import { jump, type Mover, step } from "./moves.js";
import { WeightedConstraints } from "./weights.js";

export interface WeightedSearchOptions {
  /** False keeps every weight at 1. */
  readonly weights?: boolean;
  /** False keeps to finite values. */
  readonly nonFinite?: boolean;
}

/** Moves with no gain that make a stall. */
const PATIENCE = 30;
const JUMP_CHANCE = 0.5;
/** After a step that gains, the search along that coordinate ends at this many failures in a row. */
const MOST_MISSES = 5;

function* search(
  context: SearchContext,
  { weights = true, nonFinite = true }: WeightedSearchOptions,
): Search<Point> {
  const { problem, editor, random } = context;
  const mover: Mover = { editor, random, nonFinite };
  const kept = editor.clone();
  const constraints = new WeightedConstraints(problem);
  constraints.change(context.value);
  constraints.accept();

  for (let idle = 1; constraints.violated.length > 0; idle++) {
    if (weights && idle % PATIENCE === 0) constraints.raiseViolated();
    const related = constraints.dependencies(randomItem(random, constraints.violated));
    // No move can mend a constraint that depends on nothing.
    if (related.length === 0) return;
    const index = randomItem(random, related);
    const { kind, width } = editor.coordinates[index];
    let steps = kind === "choice" || random() < JUMP_CHANCE ? 0 : randomStep(random, width - 1);

    // One trial; but while steps gain, they double, and then halve and turn to close in.
    for (let misses = MOST_MISSES - 1; misses < MOST_MISSES; ) {
      if (steps === 0) jump(mover, index, related);
      else step(mover, index, steps);
      const change = constraints.change(yield editor.point);
      if (change <= 0) {
        constraints.accept();
        kept.copyFrom(editor, index);
      } else editor.copyFrom(kept, index);
      if (change < 0) idle = 0;
      misses = change < 0 ? 0 : misses + 1;
      if (change < 0) steps *= 2;
      else steps = misses === 1 || misses % 2 === 0 ? Math.trunc(steps / 2) : -steps;
      if (steps === 0 || Math.abs(steps) > 2 ** width || constraints.violated.length === 0) break;
    }
  }
}

export function weightedSearch(options: WeightedSearchOptions = {}): Optimizer {
  return defineOptimizer("weighted-search", (context) => search(context, options));
}
