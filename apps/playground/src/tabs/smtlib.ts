// The SMT-LIB tab: it connects a solver to the charts and the answer.
import type { JobProgress } from "@stagesat/jobs";
import type { JsonResult, Strategy } from "@stagesat/session";
import { answerView, failureView, marksOf } from "../answer.js";
import { Chart } from "../chart.js";
import { byId, counted, rounded } from "../dom.js";
import type { Mark } from "../editor.js";
import { type Gap, GapChart } from "../gap-chart.js";
import { BrowserSolver } from "../solvers/in-browser.js";
import { ServerSolver } from "../solvers/on-server.js";
import { failureOf, type Solver } from "../solvers/solver.js";
import { EXAMPLES } from "./smtlib-examples.js";
import { smtlib } from "./smtlib-language.js";
import type { Run, Tab } from "./tab.js";

const strategy = byId<HTMLSelectElement>("strategy");
const [timeoutField, token] = ["timeout", "token"].map(byId<HTMLInputElement>);
const [standing, results] = ["standing", "results"].map(byId);

const solver: Solver =
  document.body.dataset.solver === "server"
    ? new ServerSolver(() => token.value.trim())
    : new BrowserSolver();
const chart = new Chart();
const gapChart = new GapChart();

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

/** These errors have no place in the script. */
function showError(error: unknown): void {
  const failure = failureOf(error);
  const needsToken = failure.code === "unauthorized";
  const message =
    needsToken && !token.value ? "this server needs a token: enter it and solve again" : failure.message;
  results.replaceChildren(failureView({ code: failure.code, message }, () => {}));
  if (!needsToken) return;
  byId("token-field").hidden = false;
  token.focus();
}

async function runScript({ text, timeout, reveal, onState }: Run): Promise<Mark[]> {
  const options = { timeout, strategy: (strategy.value as Strategy) || undefined, explain: true };
  const answer = await solver.solve(text, options, { onState, onProgress: showProgress });
  results.replaceChildren(...answerView(answer, reveal));
  if (answer.results?.length) showEnd(answer.results);
  return marksOf(answer);
}

export const smtlibTab: Tab = {
  action: "Solve",
  hint: "Pick an example or paste SMT-LIB, then press Solve or Ctrl+Enter.",
  language: smtlib,
  examples: EXAMPLES,
  run: (run) =>
    runScript(run).catch((error: unknown) => {
      run.onState("");
      showError(error);
      return [];
    }),
  cancel: () => void solver.cancel().catch(showError),
  clear() {
    standing.replaceChildren();
    chart.clear();
    gapChart.clear();
    chart.explain("While a search runs, its best score is drawn here. Zero is a model.");
  },
};

solver.offer().then(({ strategies, longestTimeout }) => {
  strategy.append(...strategies.map((name) => new Option(name)));
  timeoutField.max = String(longestTimeout);
  if (timeoutField.valueAsNumber > longestTimeout) timeoutField.value = timeoutField.max;
}, showError);
