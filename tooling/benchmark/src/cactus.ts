// A cactus plot: for each solver, the time of its n-th quickest decided file, on a logarithmic scale.
import type { Results } from "./results.js";

const [WIDTH, HEIGHT] = [680, 380];
const FRAME = { left: 70, right: WIDTH - 130, top: 20, bottom: HEIGHT - 50 };
/** From Okabe and Ito's palette, which colour-blind readers can tell apart. */
const COLOURS = ["#e69f00", "#0072b2", "#009e73", "#cc79a7", "#d55e00"];
const SHORTEST_SECONDS = 0.01;

const label = (x: number, y: number, anchor: string, text: string, colour = "#333"): string =>
  `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" text-anchor="${anchor}" fill="${colour}">${text}</text>`;

export function cactusPlot(results: Results, files: readonly string[], limit: number): string {
  const { left, right, top, bottom } = FRAME;
  const xOf = (count: number): number => left + ((right - left) * count) / files.length;
  const height = (seconds: number): number => Math.log(Math.max(seconds / SHORTEST_SECONDS, 1));
  const yOf = (seconds: number): number => bottom - ((bottom - top) * height(seconds)) / height(limit);

  const parts = [`<rect width="${WIDTH}" height="${HEIGHT}" fill="#fff"/>`];
  for (let seconds = SHORTEST_SECONDS; seconds <= limit; seconds *= 10) {
    parts.push(`<path d="M${left} ${yOf(seconds).toFixed(1)}H${right}" stroke="#ddd"/>`);
    parts.push(label(left - 8, yOf(seconds) + 4, "end", `${seconds} s`));
  }
  const step = 10 ** Math.max(0, Math.floor(Math.log10(files.length / 2)));
  const ticks = Array.from({ length: Math.floor(files.length / step) + 1 }, (_, i) => i * step);
  parts.push(...ticks.map((count) => label(xOf(count), bottom + 18, "middle", String(count))));
  parts.push(
    label(
      (left + right) / 2,
      HEIGHT - 12,
      "middle",
      `files decided, of ${files.length}, within ${limit} s each`,
    ),
  );

  for (const [i, [solver, rows]] of [...results].entries()) {
    const colour = COLOURS[i % COLOURS.length];
    const times = files.flatMap((file) => rows.get(file) ?? []).filter(({ answer }) => answer !== "unknown");
    const points = times
      .map(({ seconds }) => seconds)
      .sort((a, b) => a - b)
      .map((seconds, rank) => [xOf(rank + 1).toFixed(1), yOf(seconds).toFixed(1)]);
    parts.push(`<polyline points="${points.join(" ")}" fill="none" stroke="${colour}" stroke-width="2"/>`);
    parts.push(...points.map(([x, y]) => `<circle cx="${x}" cy="${y}" r="2.5" fill="${colour}"/>`));
    parts.push(label(right + 14, top + 14 + 20 * i, "start", `${solver}: ${points.length}`, colour));
  }
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" width="${WIDTH}" font-family="sans-serif" font-size="14">`;
  return `${svg}\n<title>Time against files decided</title>\n${parts.join("\n")}\n</svg>\n`;
}
