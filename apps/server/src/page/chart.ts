// The live chart: the best score against time, each stretch in the colour of the stage that was running.
import type { Stage } from "@stagesat/session";
import uPlot from "uplot";
import type { JobProgress } from "../jobs/jobs.js";
import { byId, element, rounded } from "./dom.js";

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

const colour = (name: string) => (): string => getComputedStyle(document.body).getPropertyValue(`--${name}`);

export class Chart {
  readonly #box = byId("chart");
  readonly #notice = byId("no-chart");
  readonly #plot: uPlot;
  #points: Point[] = [];
  #check = 0;
  #isLogarithmic = false;

  constructor() {
    const line = { stroke: colour("line"), width: 1 };
    const axis = { stroke: colour("muted"), grid: line, ticks: { show: false }, font: "12px system-ui" };
    const scoreLabel = (tick: number): string => rounded(this.#isLogarithmic ? 10 ** tick - 1 : tick);
    const options: uPlot.Options = {
      ...this.#size,
      legend: { show: false },
      cursor: { show: false },
      scales: { x: { time: false }, y: { range: (_plot, _least, most) => [0, 1.08 * most || 1] } },
      axes: [
        { ...axis, size: 26, values: (_plot, ticks) => ticks.map((tick) => `${rounded(tick)} s`) },
        { ...axis, size: 62, values: (_plot, ticks) => ticks.map(scoreLabel) },
      ],
      series: [{}, ...STAGES.map((stage) => ({ stroke: colour(stage), width: 3, points: { show: false } }))],
    };
    this.#plot = new uPlot(options, [[], [], [], []], this.#box);
    new ResizeObserver(() => this.#plot.setSize(this.#size)).observe(this.#box);
    byId("legend").append(...STAGES.map((stage) => element("li", stage, STAGE_NAMES[stage])));
  }

  get #size(): { width: number; height: number } {
    return { width: this.#box.clientWidth, height: this.#box.clientHeight };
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
    const heights = points.map(({ score }) => (this.#isLogarithmic ? Math.log10(1 + score) : score));
    // A stage's stretch runs from the report before it to its own, so a point may belong to two series.
    const seriesOf = (stage: Stage): (number | null)[] =>
      heights.map((height, i) =>
        points[i].stage === stage || points[i + 1]?.stage === stage ? height : null,
      );
    this.#plot.setData([points.map(({ seconds }) => seconds), ...STAGES.map(seriesOf)]);
    this.#box.classList.toggle("drawn", points.length > 1);
  }
}
