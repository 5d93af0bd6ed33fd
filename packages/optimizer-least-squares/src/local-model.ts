// The residuals around one point, as linear functions of a move.
import { floatIndices, type Point, type Search, type SearchContext } from "@stagesat/optimizer";
import { Jacobian } from "./jacobian.js";

/** Differences are taken over this fraction of a coordinate's scale: well above the rounding noise. */
const PROBE = { 32: 2 ** -11, 64: 2 ** -22 };
/** A scale is never less than this fraction of the range between a coordinate's bounds, or of 1. */
const SMALLEST_SCALE = 0.1;

export class LocalModel {
  readonly oneSided: Uint8Array;
  /** At the current point. */
  residuals: Float64Array;
  /** A move is measured in these units, one for each float coordinate. */
  readonly scales: Float64Array;
  readonly #context: SearchContext;
  readonly #movable: readonly number[];
  readonly #origin: Float64Array;

  constructor(context: SearchContext) {
    const { problem, editor } = context;
    this.#context = context;
    this.#movable = floatIndices(problem.coordinates);
    this.#origin = Float64Array.from(this.#movable, (index) => editor.getFloat(index));
    this.scales = new Float64Array(this.#movable.length);
    this.oneSided = problem.residuals?.oneSided ?? Uint8Array.of(0);
    this.residuals = this.#observed(context.value).slice();
  }

  /** Takes forward differences, with one evaluation for each coordinate. */
  *differentiate(): Search<Point, Jacobian> {
    const { editor } = this.#context;
    const { residuals } = this;
    const jacobian = new Jacobian(residuals.length, this.#movable.length);
    for (const [column, index] of this.#movable.entries()) editor.setFinite(index, this.#origin[column]);
    for (const [column, index] of this.#movable.entries()) {
      const { width, lower, upper } = editor.coordinates[index];
      const x = this.#origin[column];
      const range = lower !== undefined && upper !== undefined && lower < upper ? upper - lower : 1;
      const scale = Math.max(Math.abs(x), SMALLEST_SCALE * Math.min(range, 1));
      this.scales[column] = scale;
      editor.setFinite(index, x + scale * PROBE[width as 32 | 64]);
      const move = (editor.getFloat(index) - x) / scale;
      const moved = this.#observed(yield editor.point);
      for (let row = 0; row < moved.length; row++) {
        const slope = (moved[row] - residuals[row]) / move;
        if (slope !== 0 && Number.isFinite(slope)) jacobian.add(row, column, slope);
      }
      editor.setFinite(index, x);
    }
    return jacobian;
  }

  /** The residuals after a move. They are valid until the next evaluation. */
  *attempt(move: Float64Array): Search<Point, Float64Array> {
    const { editor } = this.#context;
    for (const [column, index] of this.#movable.entries()) {
      editor.setFinite(index, this.#origin[column] + move[column] * this.scales[column]);
    }
    return this.#observed(yield editor.point);
  }

  /** Makes the last attempt the current point. */
  accept(residuals: Float64Array): void {
    this.residuals = residuals.slice();
    for (const [column, index] of this.#movable.entries())
      this.#origin[column] = this.#context.editor.getFloat(index);
  }

  /** A problem without residuals is taken to be one square. */
  #observed(value: number): Float64Array {
    return this.#context.problem.residuals?.values ?? Float64Array.of(Math.sqrt(Math.max(value, 0)));
  }
}
