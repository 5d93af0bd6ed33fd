// Times @stagesat/ulp beside other packages on npm, wherever the two give the same result.
import { createRequire } from "node:module";
import { nextDown, nextUp, ulpSize, ulpsBetween } from "@stagesat/ulp";
import { markdownTable } from "./report.js";

type Subject = (x: number, y: number) => number;

const load = createRequire(import.meta.url);
const [ulp, nextafter, ulpdiff] = ["ulp", "nextafter", "@stdlib/number-float64-base-ulp-difference"].map(
  (name) => load(name),
);

const ROUNDS = 15;
const REPEATS = 100;

/** Both signs, and magnitudes across 600 binades. */
const inputs = Float64Array.from(
  { length: 10_001 },
  (_, i) => Math.sin(i + 1) * 2 ** (((i * 37) % 600) - 300),
);

const PAIRS: readonly [name: string, ours: Subject, theirName: string, theirs: Subject][] = [
  ["nextUp", (x) => nextUp(x), "ulp: nextUp", (x) => ulp.nextUp(x)],
  ["nextDown", (x) => nextDown(x), "ulp: nextDown", (x) => ulp.nextDown(x)],
  ["ulpSize", (x) => ulpSize(x), "ulp: ulp", (x) => ulp.ulp(x)],
  ["nextUp", (x) => nextUp(x), "nextafter", (x) => nextafter(x, Number.POSITIVE_INFINITY)],
  ["ulpsBetween", (x, y) => ulpsBetween(x, y), "stdlib: ulp-difference", (x, y) => ulpdiff(x, y)],
];

/** Each subject gets a loop of its own, so that V8 can inline it, as it would in a user's code. */
function timer(subject: Subject): () => number {
  const source = `// ${subject}\nlet sum = 0; for (let i = 1; i < xs.length; i++) sum += f(xs[i], xs[i - 1]); return sum;`;
  const loop = new Function("f", "xs", source);
  return () => {
    const started = performance.now();
    for (let repeat = 0; repeat < REPEATS; repeat++) loop(subject, inputs);
    return (1e6 * (performance.now() - started)) / (REPEATS * inputs.length);
  };
}

const rows = PAIRS.map(([name, ours, theirName, theirs]) => {
  const same = inputs.filter(
    (x, i) => ours(x, inputs.at(i - 1) as number) === theirs(x, inputs.at(i - 1) as number),
  );
  const timers = [timer(ours), timer(theirs)];
  const rounds = Array.from({ length: ROUNDS }, () => timers.map((time) => time()));
  const [our, their] = timers.map((_, i) => Math.min(...rounds.map((round) => round[i])));
  const agreement = `${((100 * same.length) / inputs.length).toFixed(1)}%`;
  return [name, theirName, agreement, our.toFixed(1), their.toFixed(1), `${(their / our).toFixed(2)}×`];
});
console.log(markdownTable(["Ours", "Theirs", "Same result", "Our ns", "Their ns", "Speed-up"], rows));
