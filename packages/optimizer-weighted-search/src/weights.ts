// The constraints at the current point, and how much each one counts.
import type { Problem, Residuals } from "@stagesat/optimizer";

/** Now and then all weights shrink toward 1, so that old struggles are forgotten. */
const RAISES_BETWEEN_DECAYS = 50;
const DECAY = 0.7;

export class WeightedConstraints {
  readonly violated: number[] = [];
  readonly dependencies: Residuals["dependencies"];
  readonly #residuals?: Residuals;
  readonly #weights: Float64Array;
  /** The violations at the current point, and at the point evaluated last. */
  #current: Float64Array;
  #trial: Float64Array;
  #raises = 0;

  /** A problem without residuals is one constraint on every coordinate. */
  constructor({ residuals, coordinates }: Problem) {
    const count = residuals?.values.length ?? 1;
    const everyIndex = [...coordinates.keys()];
    this.dependencies = residuals ? (index) => residuals.dependencies(index) : () => everyIndex;
    this.#residuals = residuals;
    this.#weights = new Float64Array(count).fill(1);
    this.#current = new Float64Array(count);
    this.#trial = new Float64Array(count);
  }

  /** How much worse the point just evaluated is than the current one. */
  change(value: number): number {
    const [current, trial, weights] = [this.#current, this.#trial, this.#weights];
    if (!this.#residuals) {
      trial[0] = value;
      return value - current[0] || 0;
    }
    const { values, oneSided } = this.#residuals;
    let change = 0;
    for (let i = 0; i < values.length; i++) {
      const residual = values[i];
      const violation = residual >= 0 ? residual : oneSided[i] ? 0 : -residual;
      trial[i] = violation;
      if (violation !== current[i]) change += weights[i] * (violation - current[i]);
    }
    return change;
  }

  /** Makes the point last passed to `change` the current one. */
  accept(): void {
    const current = this.#trial;
    this.#trial = this.#current;
    this.#current = current;
    this.violated.length = 0;
    for (let i = 0; i < current.length; i++) if (current[i] !== 0) this.violated.push(i);
  }

  raiseViolated(): void {
    const weights = this.#weights;
    for (const index of this.violated) weights[index]++;
    if (++this.#raises % RAISES_BETWEEN_DECAYS !== 0) return;
    for (let i = 0; i < weights.length; i++) weights[i] = 1 + DECAY * (weights[i] - 1);
  }
}
