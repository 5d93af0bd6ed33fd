// Minimizes along one line with no derivatives: step downhill until the value rises, then narrow
// the bracket by parabolas, with golden sections where a parabola is of no use (after Brent, 1973).
import type { Search } from "@stagesat/optimizer";

const GOLDEN_SECTION = 0.381966;
/** Fast growth, because a minimum may lie hundreds of binades away. */
const GROWTH = 4;
const MOST_EXPANSIONS = 64;
const MOST_REFINEMENTS = 24;

export interface Position {
  readonly x: Float64Array;
  value: number;
}

/** A direction, by the coordinates that it changes. A search rescales it to the step that it took. */
export interface Direction {
  readonly indices: readonly number[];
  readonly steps: Float64Array;
}

/** Moves the position to the best point found on the line. The tolerance is relative to the move. */
export function* searchLine(
  position: Position,
  { indices, steps }: Direction,
  tolerance: number,
): Search<Float64Array> {
  const { x } = position;
  const origin = indices.map((index) => x[index]);
  const at = (t: number): Float64Array => {
    for (let i = 0; i < indices.length; i++) x[indices[i]] = origin[i] + t * steps[i];
    return x;
  };

  let [best, bestValue] = [0, position.value];
  let [ahead, aheadValue] = [1, yield at(1)];
  let [behind, behindValue] = [ahead, aheadValue];
  if (aheadValue >= bestValue) [ahead, aheadValue] = [-1, yield at(-1)];
  for (let i = 0; aheadValue < bestValue && i < MOST_EXPANSIONS; i++) {
    [behind, behindValue, best, bestValue] = [best, bestValue, ahead, aheadValue];
    ahead *= GROWTH;
    aheadValue = yield at(ahead);
  }

  let [low, lowValue, high, highValue] =
    ahead < behind ? [ahead, aheadValue, behind, behindValue] : [behind, behindValue, ahead, aheadValue];
  let parabolaFailed = false;
  for (let i = 0; i < MOST_REFINEMENTS && high - low > tolerance * Math.abs(best); i++) {
    if (lowValue === bestValue && highValue === bestValue) break;
    const left = (best - low) * (highValue - bestValue);
    const right = (high - best) * (lowValue - bestValue);
    const vertex = best + ((high - best) * right - (best - low) * left) / (2 * (left + right));
    if (best !== 0 && Math.abs(vertex - best) < 1e-3 * tolerance * Math.abs(best)) break;
    const usesParabola: boolean = !parabolaFailed && vertex > low && vertex < high && vertex !== best;
    const t = usesParabola
      ? vertex
      : best + GOLDEN_SECTION * ((high - best > best - low ? high : low) - best);
    const value: number = yield at(t);
    parabolaFailed = usesParabola && value >= bestValue;
    if (value < bestValue) {
      if (t < best) [high, highValue] = [best, bestValue];
      else [low, lowValue] = [best, bestValue];
      [best, bestValue] = [t, value];
    } else if (t < best) [low, lowValue] = [t, value];
    else [high, highValue] = [t, value];
  }

  for (let i = 0; i < indices.length; i++) {
    x[indices[i]] = best === 0 ? origin[i] : origin[i] + best * steps[i];
    if (best !== 0) steps[i] *= best;
  }
  position.value = bestValue;
}
