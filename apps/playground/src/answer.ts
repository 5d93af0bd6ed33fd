// Shows an answer: a model and its objectives, the reason for unsat, the assertions still violated, or an error.

import type { Answer, Failure } from "@stagesat/jobs";
import type {
  AssertionReference,
  GoalReference,
  JsonResult,
  JsonValue,
  UnusedAssertion,
} from "@stagesat/session";
import { type Child, counted, duration, element, rounded } from "./dom.js";
import type { Mark, Place, Reveal } from "./editor.js";

/** A browser would stall on more rows than this. The rest are in the replies, or the API's answer. */
const MOST_ROWS = 500;

const MEANINGS: Readonly<Record<JsonResult["verdict"], string>> = {
  sat: "This model was checked exactly against the assertions.",
  unsat: "There is no model.",
  "unsat-guess": "Neither a model nor a proof was found, which proves nothing.",
  timeout: "Time ran out, with neither a model nor a proof.",
};

export function limited<Item>(
  items: readonly Item[],
  view: (item: Item) => Child,
  tag: "li" | "tr" | "p",
): Child[] {
  const rest = items.length - MOST_ROWS;
  const shown = items.slice(0, MOST_ROWS).map(view);
  return rest > 0 ? [...shown, element(tag, "hint", `and ${rest} more`)] : shown;
}

/** A float's sign, exponent and significand are told apart by colour. */
function bitsOf({ sort, bits }: JsonValue): Child[] {
  const [exponent, significand] = (sort.match(/\d+/g) ?? []).map(Number);
  if (!sort.startsWith("(_ FloatingPoint")) return sort.startsWith("(_ BitVec") ? [bits] : [];
  const digits = BigInt(bits)
    .toString(2)
    .padStart(exponent + significand, "0");
  return [
    element("span", "sign", digits[0]),
    element("span", "exponent", digits.slice(1, 1 + exponent)),
    element("span", "significand", digits.slice(1 + exponent)),
  ];
}

type Row = readonly [name: string, value: JsonValue];

/** A row for each field and each element, named as a program would reach it. */
function rowsOf([name, value]: Row): Row[] {
  const { fields, entries, otherwise } = value;
  if (fields) {
    const parts = Object.entries(fields).flatMap(([field, part]) => rowsOf([`${name}.${field}`, part]));
    return [[name, { ...value, decimal: String(value.value) }], ...parts];
  }
  if (!entries || !otherwise) return [[name, value]];
  return [
    ...entries.flatMap(({ indices, element }) =>
      rowsOf([`${name}[${indices.map(({ decimal }) => decimal).join(", ")}]`, element]),
    ),
    ...rowsOf([`${name}[else]`, otherwise]),
  ];
}

function tableOf(className: string, titles: readonly string[], rows: readonly Child[]): Child {
  const head = element("tr", "", ...titles.map((title) => element("th", "", title)));
  return element(
    "div",
    className,
    element("table", "", element("thead", "", head), element("tbody", "", ...rows)),
  );
}

function modelView(model: Readonly<Record<string, JsonValue>>): Child {
  const row = ([name, value]: Row): Child => {
    const label = element("th", "", name);
    label.title = value.sort;
    const cells = [element("td", "", value.decimal), element("td", "", value.hex ?? "")];
    return element("tr", "", label, ...cells, element("td", "bits", ...bitsOf(value)));
  };
  const rows = limited(Object.entries(model).flatMap(rowsOf), row, "tr");
  return tableOf("model", ["Name", "Value", "Hex float", "Bits"], rows);
}

export function link(place: Place, text: string, reveal: Reveal): Child {
  const button = element("button", "place", text);
  button.addEventListener("click", () => reveal(place));
  return button;
}

const missedBy = (ulps: number | null): string =>
  ulps === null ? "misses" : `misses by ${rounded(ulps)} ULP${ulps === 1 ? "" : "s"}`;

function assertionsView(
  assertions: readonly (AssertionReference & { ulps?: number })[],
  reveal: Reveal,
): Child {
  const item = (assertion: (typeof assertions)[number]): Child => {
    const { line, text, ulps } = assertion;
    const distance = ulps === undefined ? [] : [element("span", "hint", missedBy(ulps))];
    return element("li", "", link(assertion, `line ${line}`, reveal), element("code", "", text), ...distance);
  };
  return element("ul", "assertions", ...limited(assertions, item, "li"));
}

function objectivesView(
  { objectives = [], goals = [] }: JsonResult & { verdict: "sat" },
  reveal: Reveal,
): Child[] {
  if (objectives.length === 0) return [];
  const row = ([i, goal]: [number, GoalReference]): Child => {
    const { value, bound, optimal } = objectives[i];
    const label = element("th", "", link(goal, `${goal.direction} ${goal.name ?? goal.text}`, reveal));
    const cells = [String(value), String(bound), optimal ? "yes" : "not proved"];
    return element("tr", "", label, ...cells.map((text) => element("td", "", text)));
  };
  const titles = ["Objective", "Best value", "Proved bound", "Optimal"];
  return [tableOf("objectives", titles, limited([...goals.entries()], row, "tr"))];
}

function detailsOf(result: JsonResult, reveal: Reveal): Child[] {
  if (result.verdict === "sat") {
    const model = Object.keys(result.model).length > 0 ? [modelView(result.model)] : [];
    return [...objectivesView(result, reveal), ...model];
  }
  if (result.verdict === "unsat") {
    const reason = element("p", "", `Proved by ${result.technique}. These assertions cannot all hold:`);
    return [reason, assertionsView(result.core, reveal)];
  }
  if (!result.violated?.length) return [];
  return [element("p", "", "The best candidate still violates:"), assertionsView(result.violated, reveal)];
}

function unusedView({ unused = [] }: JsonResult, reveal: Reveal): Child[] {
  const view = (assertion: UnusedAssertion): Child =>
    element(
      "div",
      "unused",
      element("p", "", `Not used, since ${assertion.reason}:`),
      assertionsView([assertion], reveal),
    );
  return limited(unused, view, "p");
}

function resultView(result: JsonResult, reveal: Reveal): Child {
  const { verdict, statistics } = result;
  const summary = element(
    "p",
    "summary",
    element("strong", `verdict ${verdict}`, verdict),
    element("span", "", MEANINGS[verdict]),
    element("span", "hint", duration(statistics.seconds.total)),
  );
  const notes = (result.notes ?? []).map((note) => element("p", "hint", note));
  return element(
    "article",
    "",
    summary,
    ...notes,
    ...detailsOf(result, reveal),
    ...unusedView(result, reveal),
  );
}

export function failureView({ code, message, line, column = 1 }: Failure, reveal: Reveal): Child {
  const label = code === "cancelled" ? code : "error";
  const place = line ? [link({ line, column }, `line ${line} column ${column}`, reveal)] : [];
  const badge = element("strong", `verdict ${label}`, label);
  return element("article", "", element("p", "summary", badge, ...place, element("span", "", message)));
}

export function answerView({ results = [], output = "", error }: Partial<Answer>, reveal: Reveal): Child[] {
  const views = limited(results, (result) => resultView(result, reveal), "p");
  if (error) views.push(failureView(error, reveal));
  if (views.length === 0)
    views.push(element("p", "hint", "The script has no (check-sat), so nothing was solved."));
  const lines = output.split("\n").length - 1;
  // With one line for each verdict and error, the replies say nothing new.
  if (lines <= results.length + (error ? 1 : 0)) return views;
  const title = element("summary", "", `SMT-LIB replies, ${counted(lines, "line")}`);
  const replies = element("details", "", title, element("pre", "", output));
  replies.open = true;
  return [...views, replies];
}

/** Of the error, or else of the last result. */
export function marksOf({ results = [], error }: Partial<Answer>): Mark[] {
  if (error?.line)
    return [{ line: error.line, column: error.column ?? 1, severity: "error", message: error.message }];
  const result = results.at(-1);
  if (!result || result.verdict === "sat") return [];
  if (result.verdict === "unsat")
    return result.core.map((place) => ({ ...place, severity: "info", message: "used by the proof" }));
  const warning = (place: Place, message: string): Mark => ({ ...place, severity: "warning", message });
  return [
    ...(result.violated ?? []).map((place) => warning(place, missedBy(place.ulps))),
    ...(result.unused ?? []).map((place) => warning(place, `not used, since ${place.reason}`)),
  ];
}
