// The page's entry: it connects the controls, the editor and the chart to one job at a time.
import "uplot/dist/uPlot.min.css";
import "./page.css";
import "./editor.css";
import "./answer.css";
import type { JobProgress } from "@stagesat/jobs";
import type { JsonResult, Strategy } from "@stagesat/session";
import { answerView, failureView, marksOf } from "./answer.js";
import { Chart } from "./chart.js";
import { byId, counted, rounded } from "./dom.js";
import { Editor, type Place } from "./editor.js";
import { EXAMPLES } from "./examples.js";
import { type Gap, GapChart } from "./gap-chart.js";
import { BrowserSolver } from "./solvers/in-browser.js";
import { ServerSolver } from "./solvers/on-server.js";
import { failureOf } from "./solvers/solver.js";

const controls = byId<HTMLFormElement>("controls");
const [example, strategy] = ["example", "strategy"].map(byId<HTMLSelectElement>);
const [timeout, token] = ["timeout", "token"].map(byId<HTMLInputElement>);
const [solveButton, cancelButton] = ["solve", "cancel"].map(byId<HTMLButtonElement>);
const [status, standing, results] = ["status", "standing", "results"].map(byId);

const solver =
  document.body.dataset.solver === "server"
    ? new ServerSolver(() => token.value.trim())
    : new BrowserSolver();
const editor = new Editor(byId("editor"), () => controls.requestSubmit());
const chart = new Chart();
const gapChart = new GapChart();
const reveal = (place: Place): void => editor.reveal(place);

function gapText({ value, bound }: Gap, index: number): string {
  const reached = value === undefined ? "no finite value" : `value ${rounded(value)}`;
  return `objective ${index + 1} · ${reached} · ${bound === undefined ? "no bound" : `bound ${rounded(bound)}`}`;
}

function showProgress(progress: JobProgress): void {
  const { engine = "search", score, violated, evaluations, objective } = progress;
  gapChart.add(progress);
  if (objective) {
    standing.textContent = `${gapText(objective, objective.index)} · ${engine}`;
    return;
  }
  const best = score === undefined ? "no score yet" : `best score ${rounded(score)} · ${violated} violated`;
  standing.textContent = `${best} · ${counted(evaluations, "evaluation")} · ${engine}`;
  chart.add(progress);
}

function showEnd(all: readonly JsonResult[]): void {
  const check = all.length - 1;
  const result = all[check];
  const { statistics } = result;
  chart.explain("It ended too soon to draw. The hard example shows a longer search.");
  if (result.verdict !== "sat") return;
  if (result.objectives) {
    const finite = (end: number | string): number | undefined =>
      Number.isFinite(Number(end)) ? Number(end) : undefined;
    const gaps = result.objectives.map(({ value, bound }) => ({
      value: finite(value),
      bound: finite(bound),
    }));
    standing.textContent = gapText(gaps[gaps.length - 1], gaps.length - 1);
    gapChart.end(check, statistics.seconds.total, gaps);
    return;
  }
  standing.textContent = `score 0 · ${counted(statistics.evaluations, "evaluation")}`;
  chart.reachZero(check, statistics.seconds.total);
}

function showError(error: unknown): void {
  const failure = failureOf(error);
  if (failure.code !== "unauthorized") {
    results.replaceChildren(failureView(failure, reveal));
    return;
  }
  const message = token.value ? failure.message : "this server needs a token: enter it and solve again";
  results.replaceChildren(failureView({ ...failure, message }, reveal));
  byId("token-field").hidden = false;
  token.focus();
}

function clearAnswer(): void {
  for (const node of [results, standing, status]) node.replaceChildren();
  editor.mark([]);
  chart.clear();
  gapChart.clear();
  chart.explain("While a search runs, its best score is drawn here. Zero is a model.");
}

async function runJob(): Promise<void> {
  const script = editor.text;
  const options = {
    timeout: timeout.value ? timeout.valueAsNumber : undefined,
    strategy: (strategy.value as Strategy) || undefined,
    explain: true,
  };
  const onState = (state: string): void => {
    status.replaceChildren(state);
    cancelButton.disabled = false;
  };
  const job = await solver.solve(script, options, { onState, onProgress: showProgress });
  results.replaceChildren(...answerView(job, reveal));
  // The places would be wrong in a text that has changed since.
  if (editor.text === script) editor.mark(marksOf(job));
  if (job.results?.length) showEnd(job.results);
}

async function solve(): Promise<void> {
  solveButton.disabled = example.disabled = true;
  clearAnswer();
  await runJob().catch((error: unknown) => {
    status.replaceChildren();
    showError(error);
  });
  solveButton.disabled = example.disabled = false;
  cancelButton.disabled = true;
}

function cancel(): void {
  solver.cancel().catch(showError);
}

controls.addEventListener("submit", (event) => {
  event.preventDefault();
  if (!solveButton.disabled) void solve();
});
cancelButton.addEventListener("click", cancel);
window.addEventListener("pagehide", cancel);
example.addEventListener("change", () => {
  editor.text = EXAMPLES[example.value];
  clearAnswer();
});

example.append(...Object.keys(EXAMPLES).map((name) => new Option(name)));
editor.text = EXAMPLES[example.value];
solver.offer().then(({ strategies, longestTimeout }) => {
  strategy.append(...strategies.map((name) => new Option(name)));
  timeout.max = String(longestTimeout);
  if (timeout.valueAsNumber > longestTimeout) timeout.value = timeout.max;
}, showError);
