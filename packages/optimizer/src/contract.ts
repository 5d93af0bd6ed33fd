// What a problem offers an optimizer, and what an optimizer promises in return.

/** One bit pattern for each coordinate, in the low bits of its word. */
export type Point = BigUint64Array;

export interface Coordinate {
  /** A `float` is binary32 or binary64, `bits` are an integer, and a `choice` has no order. */
  readonly kind: "float" | "bits" | "choice";
  readonly width: number;
  /** A choice takes the patterns from 0 up to, but not including, this count. */
  readonly choices?: number;
  /** Where a float's solutions are known to lie. A point outside may still be evaluated. */
  readonly lower?: number;
  readonly upper?: number;
  /** Patterns that are worth trying. */
  readonly hints?: readonly bigint[];
}

/** The parts of a problem's value, one for each constraint. */
export interface Residuals {
  /** Finite numbers, rewritten by every evaluation. A constraint holds when its residual is 0. */
  readonly values: Float64Array;
  /** 1 marks an inequality, which also holds when its residual is negative. */
  readonly oneSided: Uint8Array;
  /** The coordinates that one residual depends on. */
  dependencies(residual: number): readonly number[];
}

export interface Problem {
  readonly coordinates: readonly Coordinate[];
  /** The value to minimize. It neither keeps nor changes the point. */
  evaluate(point: Point): number;
  /** A value at or below this one ends the search. */
  readonly target?: number;
  readonly residuals?: Residuals;
}

/** The incumbent of a run. */
export interface Result {
  readonly point: Point;
  readonly value: number;
  /** Evaluations since the run began. */
  readonly evaluations: number;
  /** The run has reached the target, or has nothing left to try. */
  readonly done: boolean;
}

export interface Run {
  /** Makes this many more evaluations, fewer only if the run ends, and returns the best point so far. */
  advance(evaluations: number): Result;
}

/** Uniform numbers in [0, 1). An optimizer has no other source of chance. */
export type Random = () => number;

export interface Optimizer {
  readonly name: string;
  start(problem: Problem, point: Point, random: Random): Run;
}
