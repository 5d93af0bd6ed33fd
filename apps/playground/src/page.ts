// The page's entry: it connects the controls and the editor to one tab, and one run, at a time.
import "uplot/dist/uPlot.min.css";
import "./page.css";
import "./editor.css";
import "./answer.css";
import { byId, element } from "./dom.js";
import { Editor } from "./editor.js";
import { javascriptTab } from "./tabs/javascript.js";
import { smtlibTab } from "./tabs/smtlib.js";
import type { Tab } from "./tabs/tab.js";

/** By the value of its button, which is also its fragment in the address. */
const TABS: Readonly<Record<string, Tab>> = { smtlib: smtlibTab, javascript: javascriptTab };

const controls = byId<HTMLFormElement>("controls");
const example = byId<HTMLSelectElement>("example");
const timeout = byId<HTMLInputElement>("timeout");
const [solveButton, cancelButton] = ["solve", "cancel"].map(byId<HTMLButtonElement>);
const [status, results] = ["status", "results"].map(byId);
const tabButtons = [...document.querySelectorAll<HTMLButtonElement>("[role=tab]")];

const editor = new Editor(byId("editor"), () => controls.requestSubmit());
const chosenExamples = new Map<Tab, string>();
let tab = smtlibTab;

function clearAnswer(...hint: Node[]): void {
  results.replaceChildren(...hint);
  status.replaceChildren();
  editor.mark([]);
  tab.clear?.();
}

function openTab(name: string): void {
  tab = TABS[name];
  document.body.dataset.tab = name;
  for (const button of tabButtons) button.ariaSelected = String(button.value === name);
  solveButton.textContent = tab.action;
  const names = Object.keys(tab.examples);
  example.replaceChildren(...names.map((title) => new Option(title)));
  example.value = chosenExamples.get(tab) ?? names[0];
  editor.open(tab.language, tab.examples[example.value]);
  clearAnswer(element("p", "hint", tab.hint));
}

function setBusy(isBusy: boolean): void {
  for (const control of [solveButton, example, ...tabButtons]) control.disabled = isBusy;
  cancelButton.disabled = true;
}

async function run(): Promise<void> {
  const { text } = editor;
  setBusy(true);
  clearAnswer();
  const marks = await tab.run({
    text,
    timeout: timeout.value ? timeout.valueAsNumber : undefined,
    reveal: (place) => editor.reveal(place),
    onState(state) {
      status.replaceChildren(state);
      cancelButton.disabled = false;
    },
  });
  // The places would be wrong in a text that has changed since.
  if (editor.text === text) editor.mark(marks);
  setBusy(false);
}

controls.addEventListener("submit", (event) => {
  event.preventDefault();
  if (!solveButton.disabled) void run();
});
cancelButton.addEventListener("click", () => tab.cancel());
window.addEventListener("pagehide", () => tab.cancel());
example.addEventListener("change", () => {
  chosenExamples.set(tab, example.value);
  editor.text = tab.examples[example.value];
  clearAnswer(element("p", "hint", tab.hint));
});
for (const button of tabButtons)
  button.addEventListener("click", () => {
    if (TABS[button.value] === tab) return;
    history.replaceState(null, "", `#${button.value}`);
    openTab(button.value);
  });

openTab(Object.keys(TABS).find((name) => location.hash === `#${name}`) ?? "smtlib");
