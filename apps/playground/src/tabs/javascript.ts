// The JavaScript tab. A program runs only in a worker of the browser's, wherever the page came from.
import { javascriptLanguage } from "@codemirror/lang-javascript";
import { EditorView } from "@codemirror/view";
import { byId } from "../dom.js";
import type { Mark } from "../editor.js";
import angle from "../examples/angle.js.txt";
import colour from "../examples/colour.js.txt";
import deviation from "../examples/deviation.js.txt";
import interpolation from "../examples/interpolation.js.txt";
import { findingsView, marksOfFindings } from "../findings.js";
import { stateAfter, WorkerLink } from "../solvers/worker-link.js";
import type { Finding } from "../worker/messages.js";
import type { Run, Tab } from "./tab.js";

const link = new WorkerLink();

async function run({ text, timeout, reveal, onState }: Run): Promise<Mark[]> {
  const findings: Finding[] = [];
  let output = "";
  const show = (end?: Parameters<typeof findingsView>[2]): void =>
    byId("results").replaceChildren(...findingsView({ findings, output }, reveal, end));
  onState("running");
  let frame = 0;
  // As for a script, 0 sets no limit.
  const options = { timeout: timeout === 0 ? Number.POSITIVE_INFINITY : timeout };
  const error = await link.send({ kind: "verify", script: text, options }, (news) => {
    if (news.kind === "finding") findings.push(news.finding);
    if (news.kind === "output") output += news.text;
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(() => show());
  });
  cancelAnimationFrame(frame);
  // A program may have left timers running, or changed the globals.
  link.close();
  onState(stateAfter(error));
  show({ error });
  return marksOfFindings(findings, error);
}

export const javascriptTab: Tab = {
  action: "Verify",
  hint: "Each call of verify checks a function for every input in its ranges. Press Verify or Ctrl+Enter.",
  language: [javascriptLanguage, EditorView.contentAttributes.of({ "aria-label": "JavaScript program" })],
  examples: {
    "A negative variance (fails)": deviation,
    "Wrapping an angle (fails, holds)": angle,
    "The ends of an interpolation (fails, holds)": interpolation,
    "A colour's round trip (holds)": colour,
  },
  run,
  // A program may be in a loop that never ends, so there is no waiting for it.
  cancel: () => link.cancel(0),
};
