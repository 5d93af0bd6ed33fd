// The chart of an objective: its best value and its proved bound against time, with the gap between them shaded.

import type { JobProgress } from "@stagesat/jobs";
import uPlot from "uplot";
import { byId, rounded } from "./dom.js";
import { colour, plotIn } from "./plot.js";

/** The first value and bound can be off by any factor. The chart shows this much around the latest. */
const WIDEST_FACTOR = 10;

export interface Gap {
  /** Each is absent unless it is finite. */
  readonly value?: number;
  readonly bound?: number;
}

interface Point extends Gap {
  readonly seconds: number;
}

const endsOf = ({ value, bound }: Gap = {}): number[] => [value ?? [], bound ?? []].flat();

/** Leading zeros would not fit beside the axis. */
const labelOf = (height: number): string =>
  height !== 0 && Math.abs(height) < 1e-3 ? Number(height.toPrecision(4)).toExponential() : rounded(height);

export class GapChart {
  readonly #box = byId("gap");
  readonly #plot: uPlot;
  #points: Point[] = [];
  #shown?: { readonly check: number; readonly index: number };
  /** Heights are in this power of ten, so that the plot gets ordinary numbers even for the least and the greatest floats. */
  #unit = 1;
  #range: [number, number] = [0, 1];

  constructor() {
    const paths = uPlot.paths.stepped?.({ align: 1 });
    this.#plot = plotIn(this.#box, {
      series: ["good", "violet"].map((name) => ({ stroke: colour(name), paths })),
      // The bound is above the value or below it, and only one of these has an area.
      bands: [
        { series: [2, 1], fill: colour("violet", "20") },
        { series: [1, 2], fill: colour("violet", "20") },
      ],
      range: () => this.#range,
      label: (tick) => labelOf(tick * this.#unit),
      labelWidth: 68,
    });
  }

  /** Each objective of each `check-sat` has a chart of its own. */
  add({ check, seconds, objective }: JobProgress): void {
    if (check !== this.#shown?.check || (objective && objective.index !== this.#shown.index)) this.clear();
    if (!objective) return;
    this.#shown = { check, index: objective.index };
    this.#points.push({ ...objective, seconds });
    this.#draw();
  }

  /** The last step comes with the result, and not as progress. */
  end(check: number, seconds: number, gaps: readonly Gap[]): void {
    const last = this.#points.at(-1);
    if (!last || check !== this.#shown?.check) return;
    this.#points.push({ ...gaps[this.#shown.index], seconds: Math.max(seconds, last.seconds) });
    this.#draw();
  }

  clear(): void {
    if (!this.#shown) return;
    [this.#points, this.#shown] = [[], undefined];
    this.#draw();
  }

  #draw(): void {
    const points = this.#points;
    const latest = endsOf(points.at(-1));
    const reach = Math.min(
      WIDEST_FACTOR * Math.max(0, ...latest.map(Math.abs)) || Infinity,
      Number.MAX_VALUE,
    );
    const near = points.flatMap(endsOf).filter((end) => Math.abs(end) <= reach);
    const largest = near.reduce((most, end) => Math.max(most, Math.abs(end)), 0);
    this.#unit = 10 ** Math.floor(Math.log10(largest)) || 1;
    const heights = near.map((end) => end / this.#unit).sort((a, b) => a - b);
    const [low, high] = [heights[0] ?? 0, heights.at(-1) ?? 0];
    const margin = Math.max(0.08 * (high - low), 0.01);
    this.#range = [low - margin, high + margin];
    const heightOf = (end?: number): number | null =>
      end === undefined ? null : Math.min(Math.max(end / this.#unit, low - 2 * margin), high + 2 * margin);
    this.#box.classList.toggle("drawn", points.length > 1 && near.length > 0);
    this.#plot.setData([
      points.map(({ seconds }) => seconds),
      points.map(({ value }) => heightOf(value)),
      points.map(({ bound }) => heightOf(bound)),
    ]);
  }
}
