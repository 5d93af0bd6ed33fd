// What the two charts share: the theme's colours, the axes, and following the size of a box.
import uPlot from "uplot";
import { rounded } from "./dom.js";

/** Read at each drawing, to follow the theme. `opacity` is two hexadecimal digits. */
export function colour(name: string, opacity = ""): () => string {
  return () => getComputedStyle(document.body).getPropertyValue(`--${name}`) + opacity;
}

export interface Drawing extends Pick<uPlot.Options, "bands"> {
  readonly series: readonly uPlot.Series[];
  readonly range: uPlot.Range.Function;
  /** The text at a height, and the pixels that it may take. */
  readonly label: (tick: number) => string;
  readonly labelWidth: number;
}

/** Some series against seconds. */
export function plotIn(box: HTMLElement, { series, bands, range, label, labelWidth }: Drawing): uPlot {
  const size = (): { width: number; height: number } => ({
    width: box.clientWidth,
    height: box.clientHeight,
  });
  const grid = { stroke: colour("line"), width: 1 };
  const axis = { stroke: colour("muted"), grid, ticks: { show: false }, font: "12px system-ui" };
  const options: uPlot.Options = {
    ...size(),
    legend: { show: false },
    cursor: { show: false },
    scales: { x: { time: false }, y: { range } },
    axes: [
      { ...axis, size: 26, values: (_plot, ticks) => ticks.map((tick) => `${rounded(tick)} s`) },
      { ...axis, size: labelWidth, values: (_plot, ticks) => ticks.map(label) },
    ],
    series: [{}, ...series.map((own) => ({ ...own, width: 2.5, points: { show: false } }))],
    bands,
  };
  const plot = new uPlot(options, [[], ...series.map(() => [])], box);
  new ResizeObserver(() => plot.setSize(size())).observe(box);
  return plot;
}
