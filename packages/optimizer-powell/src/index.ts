// Powell's method (1964): minimize along each of n directions in turn, then trade the most useful
// one for the sweep's net move. On a quadratic the directions become conjugate. It is the local
// minimizer that the paper's authors run inside basin-hopping.
import {
  type ContinuousContext,
  defineContinuousOptimizer,
  type Optimizer,
  type Search,
} from "@stagesat/optimizer";
import { type Direction, type Position, searchLine } from "./line-search.js";

export interface PowellOptions {
  /** The run ends when a sweep along the axes lowers the value by less than this fraction. */
  readonly tolerance?: number;
  /** How closely each line search finds its minimum, as a fraction of its move. */
  readonly lineTolerance?: number;
}

const axes = (x: Float64Array): Direction[] =>
  Array.from(x, (value, index) => ({ indices: [index], steps: Float64Array.of(Math.abs(value) || 1) }));

function netMove(from: Float64Array, to: Float64Array): Direction {
  const indices = [...to.keys()].filter((index) => to[index] !== from[index]);
  return { indices, steps: Float64Array.from(indices, (index) => to[index] - from[index]) };
}

/** Powell's test that the net move is worth a place, and will not make the directions dependent. */
function isWorthKeeping(before: number, after: number, beyond: number, largestGain: number): boolean {
  const curvature = 2 * (before - 2 * after + beyond) * (before - after - largestGain) ** 2;
  return beyond < before && curvature < largestGain * (before - beyond) ** 2;
}

function* search(start: ContinuousContext, tolerance: number, lineTolerance: number): Search<Float64Array> {
  const position: Position = { x: start.x, value: start.value };
  let directions = axes(position.x);
  for (let sweepsSinceReset = 0; ; sweepsSinceReset++) {
    const before: Position = { x: position.x.slice(), value: position.value };
    let [mostUseful, largestGain] = [0, 0];
    for (const [i, direction] of directions.entries()) {
      const previous = position.value;
      yield* searchLine(position, direction, lineTolerance);
      if (previous - position.value > largestGain) [mostUseful, largestGain] = [i, previous - position.value];
    }
    if (!(before.value - position.value > tolerance * Math.abs(position.value))) {
      if (sweepsSinceReset === 0) return;
      // The directions may have collapsed, or shrunk below a step of the lattice.
      directions = axes(position.x);
      sweepsSinceReset = -1;
      continue;
    }
    const beyond = yield position.x.map((value, i) => 2 * value - before.x[i]);
    if (isWorthKeeping(before.value, position.value, beyond, largestGain)) {
      const move = netMove(before.x, position.x);
      yield* searchLine(position, move, lineTolerance);
      directions.splice(mostUseful, 1);
      directions.push(move);
    }
  }
}

export function powell({ tolerance = 1e-4, lineTolerance = 1e-2 }: PowellOptions = {}): Optimizer {
  return defineContinuousOptimizer("powell", (start) => search(start, tolerance, lineTolerance));
}
