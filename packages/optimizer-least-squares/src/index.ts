// Levenberg–Marquardt on the residuals. It moves all coordinates at once, which is what coupled
// equalities and thin regions need, and its shortest step is the paper's projection, made local.
// Once it has converged it moves along the null space of the equalities and converges again:
// every such point is another chance for the rounding errors to cancel.
import {
  defineOptimizer,
  type Optimizer,
  type Point,
  type Random,
  type Search,
  type SearchContext,
} from "@stagesat/optimizer";
import type { Jacobian } from "./jacobian.js";
import { LocalModel } from "./local-model.js";

export interface LeastSquaresOptions {
  /** How many times to move along the null space. */
  readonly hops?: number;
}

const DAMPING = { first: 1e-3, least: 1e-12, most: 1e4, factor: 8 };
/** An iteration that leaves more of the error than this is slow, and a few in a row end the descent. */
const SLOW_RATIO = 0.98;
const MOST_SLOW_ITERATIONS = 3;
/** Inequalities are aimed this far inside, relative to the error, or they would be met only in the limit. */
const MARGIN = 0.1;
/** A hop's length is log-uniform over this many binades below a coordinate's scale. */
const HOP_BITS = 16;

function errorOf(residuals: Float64Array, oneSided: Uint8Array, scales: Float64Array): number {
  let sum = 0;
  for (let row = 0; row < residuals.length; row++) {
    if (residuals[row] > 0 || !oneSided[row]) sum += (residuals[row] * scales[row]) ** 2;
  }
  return sum;
}

/** Iterates until no step gains, and returns the last Jacobian. */
function* descend(model: LocalModel): Search<Point, Jacobian> {
  const { oneSided } = model;
  for (let damping = DAMPING.first, slow = 0; ; ) {
    const jacobian = yield* model.differentiate();
    // With rows of length 1, each residual is a distance, and no constraint drowns the others.
    const scales = jacobian.rowScales();
    const error = errorOf(model.residuals, oneSided, scales);
    const margin = MARGIN * Math.sqrt(error / scales.length);
    const target = model.residuals.map(
      (residual, row) => -residual - (oneSided[row] && scales[row] ? margin / scales[row] : 0),
    );
    const weights = scales.map((scale, row) => (oneSided[row] && target[row] > 0 ? 0 : scale));
    for (; ; damping *= DAMPING.factor) {
      if (!(error > 0) || damping > DAMPING.most) return jacobian;
      const residuals = yield* model.attempt(jacobian.solve(target, weights, damping));
      const ratio = errorOf(residuals, oneSided, scales) / error;
      if (ratio < 1) {
        model.accept(residuals);
        slow = ratio > SLOW_RATIO ? slow + 1 : 0;
        break;
      }
      damping = Math.max(damping, DAMPING.first);
    }
    if (slow >= MOST_SLOW_ITERATIONS) return jacobian;
    damping = Math.max(damping / DAMPING.factor ** 2, DAMPING.least);
  }
}

/** A random move, less the part of it that the equalities would notice. */
function nullSpaceMove(model: LocalModel, jacobian: Jacobian, random: Random): Float64Array {
  const length = 2 ** (-HOP_BITS * random());
  const move = model.scales.map(() => length * (2 * random() - 1));
  const weights = jacobian.rowScales().map((scale, row) => (model.oneSided[row] ? 0 : scale));
  const noticed = jacobian.solve(jacobian.times(move), weights, DAMPING.least);
  return move.map((part, column) => part - noticed[column]);
}

function* search(context: SearchContext, hops: number): Search<Point> {
  const model = new LocalModel(context);
  for (let hop = 0; ; hop++) {
    const jacobian = yield* descend(model);
    if (hop >= hops) return;
    model.accept(yield* model.attempt(nullSpaceMove(model, jacobian, context.random)));
  }
}

export function leastSquares({ hops = 2 }: LeastSquaresOptions = {}): Optimizer {
  return defineOptimizer("least-squares", (context) => search(context, hops));
}
