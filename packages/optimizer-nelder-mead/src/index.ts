// Nelder and Mead's simplex method (1965): reflect the worst of n + 1 points through the others,
// stretching or shrinking the simplex as the landscape allows. It suits low dimensions only.
// The coefficients shrink with the dimension, as Gao and Han (2012) propose.
import {
  type ContinuousContext,
  defineContinuousOptimizer,
  type Optimizer,
  type Search,
} from "@stagesat/optimizer";

export interface NelderMeadOptions {
  /** The first simplex's edges, as a fraction of each coordinate (or of 1, at zero). */
  readonly initialSize?: number;
  /** The run ends when no coordinate varies across the simplex by more than this fraction. */
  readonly tolerance?: number;
}

interface Vertex {
  readonly x: Float64Array;
  readonly value: number;
}

/** The point `from + fraction · (to − from)`, evaluated. */
function* along(from: Float64Array, to: Float64Array, fraction: number): Search<Float64Array, Vertex> {
  const x = from.map((origin, i) => origin + fraction * (to[i] - origin));
  return { x, value: yield x };
}

function* search(start: ContinuousContext, initialSize: number, tolerance: number): Search<Float64Array> {
  const n = start.x.length;
  const scale = Math.max(n, 2);
  const [expansion, contraction, shrinkage] = [1 + 2 / scale, 0.75 - 0.5 / scale, 1 - 1 / scale];
  const simplex: Vertex[] = [start];
  for (let i = 0; i < n; i++) {
    const x = start.x.with(i, start.x[i] + initialSize * (start.x[i] || 1));
    simplex.push({ x, value: yield x });
  }
  for (;;) {
    simplex.sort((a, b) => a.value - b.value || 0);
    const [best, worst] = [simplex[0], simplex[n]];
    const isApart = ({ x }: Vertex): boolean =>
      x.some((xi, i) => Math.abs(xi - best.x[i]) > tolerance * Math.abs(xi));
    if (!simplex.some(isApart)) return;
    const others = simplex.slice(0, n);
    const centroid = best.x.map((_, i) => others.reduce((sum, { x }) => sum + x[i] / n, 0));
    const reflected = yield* along(centroid, worst.x, -1);
    if (reflected.value < best.value) {
      const expanded = yield* along(centroid, reflected.x, expansion);
      simplex[n] = expanded.value < reflected.value ? expanded : reflected;
    } else if (reflected.value < simplex[n - 1].value) {
      simplex[n] = reflected;
    } else {
      const better = reflected.value < worst.value ? reflected : worst;
      const contracted = yield* along(centroid, better.x, contraction);
      if (contracted.value < better.value) simplex[n] = contracted;
      else for (let i = 1; i <= n; i++) simplex[i] = yield* along(best.x, simplex[i].x, shrinkage);
    }
  }
}

export function nelderMead({ initialSize = 0.25, tolerance = 1e-14 }: NelderMeadOptions = {}): Optimizer {
  return defineContinuousOptimizer("nelder-mead", (start) => search(start, initialSize, tolerance));
}
