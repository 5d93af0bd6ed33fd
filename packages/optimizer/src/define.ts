// Turns a generator into a resumable optimizer. The generator reads like an ordinary loop, with
// `value = yield point` in place of a call; counting, pausing and the incumbent are handled here.
import type { Optimizer, Point, Problem, Random, Result, Run } from "./contract.js";
import { floatIndices, PointEditor } from "./point.js";

/** Yields what is to be evaluated and receives its value, with the problem's residuals up to date. */
export type Search<Candidate, Returned = void> = Generator<Candidate, Returned, number>;

export interface SearchContext {
  readonly problem: Problem;
  /** The start, already evaluated. It is a copy, which the search may change and yield. */
  readonly editor: PointEditor;
  readonly value: number;
  readonly random: Random;
}

export interface ContinuousContext {
  /** The start's float coordinates. The others stay as they are. */
  readonly x: Float64Array;
  readonly value: number;
  readonly random: Random;
}

function drive<Candidate>(
  problem: Problem,
  editor: PointEditor,
  begin: (value: number) => Search<Candidate>,
  encode: (candidate: Candidate) => Point,
): Run {
  const target = problem.target ?? Number.NEGATIVE_INFINITY;
  const best = editor.point.slice();
  let bestValue = Number.POSITIVE_INFINITY;
  let pending: Point | undefined = editor.point;
  let search: Search<Candidate> | undefined;
  let evaluations = 0;
  return {
    advance(budget: number): Result {
      for (let left = budget; left > 0 && pending; left--) {
        const raw = problem.evaluate(pending);
        const value = Number.isNaN(raw) ? Number.POSITIVE_INFINITY : raw;
        evaluations++;
        if (value < bestValue) {
          bestValue = value;
          best.set(pending);
        }
        search ??= begin(value);
        // Resuming before any pause means that the search reads the residuals of its own point.
        const step: IteratorResult<Candidate> | undefined = value <= target ? undefined : search.next(value);
        pending = !step || step.done ? undefined : encode(step.value);
      }
      return { point: best.slice(), value: bestValue, evaluations, done: !pending };
    },
  };
}

/** An optimizer that moves bit patterns. */
export function defineOptimizer(name: string, search: (context: SearchContext) => Search<Point>): Optimizer {
  return {
    name,
    start(problem, point, random) {
      const editor = new PointEditor(problem.coordinates, point.slice());
      const begin = (value: number): Search<Point> => search({ problem, editor, value, random });
      return drive(problem, editor, begin, (candidate) => candidate);
    },
  };
}

/** An optimizer that sees plain numbers. What it yields is rounded to the nearest finite floats. */
export function defineContinuousOptimizer(
  name: string,
  search: (context: ContinuousContext) => Search<Float64Array>,
): Optimizer {
  return {
    name,
    start(problem, point, random) {
      const editor = new PointEditor(problem.coordinates, point.slice());
      const movable = floatIndices(problem.coordinates);
      const x = Float64Array.from(movable, (index) => editor.getFloat(index));
      const written = x.slice();
      const encode = (candidate: Float64Array): Point => {
        for (let i = 0; i < movable.length; i++) {
          if (candidate[i] === written[i]) continue;
          written[i] = candidate[i];
          editor.setFinite(movable[i], candidate[i]);
        }
        return editor.point;
      };
      return drive(problem, editor, (value) => search({ x, value, random }), encode);
    },
  };
}
