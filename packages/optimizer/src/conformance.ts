// Checks that an optimizer keeps the contract, by running it on small problems that watch what it does.
import type { Coordinate, Optimizer, Point, Problem, Result } from "./contract.js";
import { PointEditor } from "./point.js";
import { seededRandom } from "./random.js";

const EVALUATIONS = 600;
/** The budgets, in turn, of a run that is paused often. */
const SLICES = [1, 7, 2, 50, 1, 139];

const [BINARY64, BINARY32]: Coordinate[] = [64, 32].map((width) => ({ kind: "float", width }));
const OTHERS: Coordinate[] = [
  { kind: "bits", width: 5 },
  { kind: "choice", width: 3, choices: 5 },
];

interface Trial {
  readonly name: string;
  readonly coordinates: readonly Coordinate[];
  readonly hasResiduals?: boolean;
  readonly target?: number;
}

const TRIALS: readonly Trial[] = [
  { name: "floats", coordinates: [BINARY64, BINARY64] },
  { name: "floats with residuals", coordinates: [BINARY64, BINARY32], hasResiduals: true, target: 0 },
  { name: "floats, bits and a choice", coordinates: [BINARY32, ...OTHERS, BINARY64], hasResiduals: true },
  { name: "no floats", coordinates: OTHERS, hasResiduals: true, target: 0 },
  { name: "no coordinates", coordinates: [] },
  { name: "a target that the start meets", coordinates: [BINARY64], target: 100 },
];

const fits = (coordinates: readonly Coordinate[], point: unknown): point is Point =>
  point instanceof BigUint64Array &&
  point.length === coordinates.length &&
  coordinates.every(({ width, choices }, i) => point[i] < (choices ?? 2 ** width));

/** Each coordinate's distance from 3, kept finite. */
function residualsAt(coordinates: readonly Coordinate[], point: Point): number[] {
  const editor = new PointEditor(coordinates, point.slice());
  const numbers = coordinates.map(({ kind }, i) =>
    kind === "float" ? editor.getFloat(i) : Number(point[i]),
  );
  return numbers.map((x) => (Math.abs(x) < 1e100 ? x - 3 : 1e100));
}

const sumOfSquares = (residuals: readonly number[]): number => residuals.reduce((sum, r) => sum + r * r, 0);

function demand(condition: boolean, promise: string): void {
  if (!condition) throw new Error(`it must ${promise}`);
}

/** Runs one trial in the given slices, and throws at the first breach. Returns the points evaluated, as text. */
function observe(optimizer: Optimizer, trial: Trial, slices: readonly number[]): string {
  const { coordinates, target } = trial;
  const values = new Float64Array(coordinates.length);
  const seen: string[] = [];
  let least = Number.POSITIVE_INFINITY;
  const problem: Problem = {
    coordinates,
    target,
    residuals: trial.hasResiduals
      ? { values, oneSided: new Uint8Array(values.length), dependencies: (i) => [i] }
      : undefined,
    evaluate(point) {
      demand(fits(coordinates, point), "evaluate only points whose patterns fit their coordinates");
      demand(!(target !== undefined && least <= target), "stop at the target");
      demand(seen.push(point.join()) <= spent + budget, "make no more evaluations than `advance` allows");
      values.set(residualsAt(coordinates, point));
      const value = sumOfSquares([...values]);
      least = Math.min(least, value);
      return value;
    },
  };
  const editor = new PointEditor(coordinates);
  for (const [i, { kind }] of coordinates.entries()) if (kind === "float") editor.setFloat(i, 1.5);
  const start = editor.point.slice();
  let [spent, budget] = [0, 0];
  const run = optimizer.start(problem, editor.point, seededRandom(1));
  let result: Result | undefined;
  for (let turn = 0; spent < EVALUATIONS && !result?.done; turn++) {
    budget = Math.min(slices[turn % slices.length], EVALUATIONS - spent);
    result = run.advance(budget);
    demand(fits(coordinates, result?.point), "return a point whose patterns fit their coordinates");
    demand(result.evaluations === seen.length, "report the number of evaluations since the run began");
    demand(
      result.done || seen.length === spent + budget,
      "use all the evaluations allowed, unless it is done",
    );
    demand(result.value === least, "report the least value that it has seen");
    demand(
      result.value === sumOfSquares(residualsAt(coordinates, result.point)),
      "return the point that has that value",
    );
    spent = seen.length;
  }
  demand(start.join() === editor.point.join(), "leave the caller's start unchanged");
  const canImprove = coordinates[0]?.kind === "float" && !target;
  demand(
    !canImprove || least < sumOfSquares(residualsAt(coordinates, start)),
    "improve on a start that is on a smooth slope",
  );
  return seen.join(";");
}

/** The ways in which an optimizer breaks the contract, one sentence each. Empty if it conforms. */
export function checkConformance(optimizer: Optimizer): string[] {
  if (typeof optimizer?.name !== "string" || typeof optimizer.start !== "function") {
    return ["an optimizer must be an object with a `name` and a `start` function"];
  }
  return TRIALS.flatMap((trial) => {
    try {
      const [whole, again, sliced] = [[EVALUATIONS], [EVALUATIONS], SLICES].map((slices) =>
        observe(optimizer, trial, slices),
      );
      demand(whole === again, "repeat a run exactly from the same seed");
      demand(whole === sliced, "evaluate the same points however often it is paused");
      return [];
    } catch (error) {
      return [`on a problem with ${trial.name}: ${error instanceof Error ? error.message : error}`];
    }
  });
}
