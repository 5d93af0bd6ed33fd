// Shows what a JavaScript program's calls of `verify` found, and what it printed.
import type { Failure } from "@stagesat/jobs";
import { failureView, limited, link, marksOf } from "./answer.js";
import { type Child, duration, element } from "./dom.js";
import type { Mark, Reveal } from "./editor.js";
import type { Finding } from "./worker/messages.js";

type Fact = readonly [label: string, text: string | undefined];

function meaningOf(finding: Finding): string {
  if (finding.verdict === "unknown") return "Neither a proof nor a failing input was found.";
  if (finding.verdict === "fails") return "Calling it with this input confirmed the failure.";
  return finding.assumptions.length > 0
    ? "Proved for every input, on these assumptions."
    : "Proved for every input.";
}

function factsOf(finding: Finding): Fact[] {
  if (finding.verdict === "unknown") return [["Reason", finding.reason]];
  if (finding.verdict === "holds") return finding.assumptions.map((text) => ["Assumes", text]);
  const { call, returned, broken, threw } = finding;
  return [
    ["Call", call],
    ["Returned", returned],
    ["Breaks", broken],
    [returned === undefined ? "Threw" : "Then ensures threw", threw],
  ];
}

function findingView(finding: Finding, reveal: Reveal): Child {
  const { verdict, name, place, seconds } = finding;
  const summary = element(
    "p",
    "summary",
    element("strong", `verdict ${verdict}`, verdict),
    place ? link(place, name, reveal) : element("code", "", name),
    element("span", "", meaningOf(finding)),
    element("span", "hint", duration(seconds)),
  );
  const facts = factsOf(finding).flatMap(([label, text]) =>
    text === undefined ? [] : [element("dt", "", label), element("dd", "", text)],
  );
  return element("article", "", summary, ...(facts.length > 0 ? [element("dl", "facts", ...facts)] : []));
}

/** `end` is absent while the program runs. */
export function findingsView(
  { findings, output }: { readonly findings: readonly Finding[]; readonly output: string },
  reveal: Reveal,
  end?: { readonly error?: Failure },
): Child[] {
  const views = limited(findings, (finding) => findingView(finding, reveal), "p");
  if (end?.error) views.push(failureView(end.error, reveal));
  if (end && views.length === 0)
    views.push(element("p", "hint", "The program does not call verify, so nothing was checked."));
  if (!output) return views;
  const printed = element("details", "", element("summary", "", "Console"), element("pre", "", output));
  printed.open = true;
  return [...views, printed];
}

export const marksOfFindings = (findings: readonly Finding[], error?: Failure): Mark[] => [
  ...findings.flatMap((finding): Mark[] =>
    finding.verdict === "fails" && finding.place
      ? [{ ...finding.place, severity: "warning", message: `fails for ${finding.call}` }]
      : [],
  ),
  ...marksOf({ error }),
];
