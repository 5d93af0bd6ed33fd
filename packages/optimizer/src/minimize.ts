// Runs any optimizer alone, on a plain function of numbers.
import type { Coordinate, Optimizer, Problem } from "./contract.js";
import { seededRandom } from "./random.js";

export interface MinimizeOptions {
  /** The most evaluations to make; 100,000 by default. */
  readonly evaluations?: number;
  /** A value at or below this one ends the search. */
  readonly target?: number;
  readonly seed?: number;
}

export interface Minimum {
  readonly x: number[];
  readonly value: number;
  readonly evaluations: number;
}

/** Returns a value, or a list of residuals whose squares sum to the value. */
export type PlainFunction = (x: Float64Array) => number | readonly number[];

function plainProblem(f: PlainFunction, start: Float64Array, target?: number): Problem {
  const coordinates = Array.from(start, (): Coordinate => ({ kind: "float", width: 64 }));
  const everyIndex = coordinates.map((_, index) => index);
  const sample = f(start.slice());
  const values = new Float64Array(typeof sample === "number" ? 0 : sample.length);
  const residuals = { values, oneSided: new Uint8Array(values.length), dependencies: () => everyIndex };
  return {
    coordinates,
    target,
    residuals: typeof sample === "number" ? undefined : residuals,
    evaluate(point) {
      const result = f(new Float64Array(point.slice().buffer));
      if (typeof result === "number") return result;
      values.set(result.map((residual) => (Number.isFinite(residual) ? residual : Number.MAX_VALUE)));
      return values.reduce((sum, residual) => sum + residual * residual, 0);
    },
  };
}

export function minimize(
  optimizer: Optimizer,
  f: PlainFunction,
  start: readonly number[],
  { evaluations = 100_000, target, seed = 0 }: MinimizeOptions = {},
): Minimum {
  const x = Float64Array.from(start);
  const run = optimizer.start(plainProblem(f, x, target), new BigUint64Array(x.buffer), seededRandom(seed));
  const result = run.advance(evaluations);
  return {
    x: [...new Float64Array(result.point.slice().buffer)],
    value: result.value,
    evaluations: result.evaluations,
  };
}
