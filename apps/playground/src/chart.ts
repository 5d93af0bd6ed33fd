// The live chart: the best score against time, each stretch in the colour of the stage that was running.

import type { JobProgress } from "@stagesat/jobs";
import type { Stage } from "@stagesat/session";
import type uPlot from "uplot";
import { byId, element, rounded } from "./dom.js";
import { colour, plotIn } from "./plot.js";

const STAGE_NAMES: Readonly<Record<Stage, string>> = {
  s1: "S1 residuals",
  s2: "S2 ULP distance",
  s3: "S3 lattice",
};
const STAGES = Object.keys(STAGE_NAMES) as Stage[];
/** Scores that pass this, as squared ULPs do, are drawn by their logarithm. */
const LARGEST_LINEAR_SCORE = 1e4;

interface Point {
  readonly seconds: number;
  readonly score: number;
  readonly stage: Stage;
}

export class Chart {
  readonly #box = byId("chart");
  readonly #notice = byId("no-chart");
  readonly #plot: uPlot;
  #points: Point[] = [];
  #check = 0;
  #isLogarithmic = false;

  constructor() {
    const scoreLabel = (tick: number): string => {
      if (!this.#isLogarithmic || tick === 0) return rounded(tick);
      return Number.isInteger(tick) ? `1e${tick}` : "";
    };
    this.#plot = plotIn(this.#box, {
      series: STAGES.map((stage) => ({ stroke: colour(stage), fill: colour(stage, "30") })),
      range: (_plot, _least, most) => [0, 1.08 * most || 1],
      label: scoreLabel,
      labelWidth: 48,
    });
    byId("legend").append(...STAGES.map((stage) => element("li", stage, STAGE_NAMES[stage])));
  }

  /** Each `check-sat` has a chart of its own. */
  add({ check, seconds, score, stage }: JobProgress): void {
    if (check !== this.#check) this.#points = [];
    this.#check = check;
    if (score === undefined) return;
    this.#points.push({ seconds, score, stage });
    this.#draw();
  }

  /** The last step to a model comes with the result, and not as progress. */
  reachZero(check: number, seconds: number): void {
    const last = this.#points.at(-1);
    if (!last || check !== this.#check) return;
    this.#points.push({ ...last, score: 0, seconds: Math.max(seconds, last.seconds) });
    this.#draw();
  }

  clear(): void {
    this.#points = [];
    this.#draw();
  }

  /** Shown while there is no line to draw. */
  explain(text: string): void {
    this.#notice.textContent = text;
  }

  #draw(): void {
    const points = this.#points;
    this.#isLogarithmic = points.some(({ score }) => score > LARGEST_LINEAR_SCORE);
    const heightOf = (score: number): number => (this.#isLogarithmic ? Math.log10(1 + score) : score);
    // Each report gives a stretch from the one before it, with both ends in its own stage.
    const ends = points.slice(1).flatMap((point, i) => [{ ...points[i], stage: point.stage }, point]);
    const heightsIn = (stage: Stage): (number | null)[] =>
      ends.map((end) => (end.stage === stage ? heightOf(end.score) : null));
    this.#plot.setData([ends.map(({ seconds }) => seconds), ...STAGES.map(heightsIn)]);
    this.#box.classList.toggle("drawn", points.length > 1);
  }
}
