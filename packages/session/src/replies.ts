// The text of the replies to queries.
import {
  anyValueOf,
  type Declaration,
  LIMITS,
  printSymbol,
  printValue,
  type WrittenTerm,
} from "@stagesat/smtlib";
import { BOOL, type Checkpoint, evaluator, type Model, type Sort, type Term } from "@stagesat/terms";
import type { CheckResult } from "./result.js";
import { CommandError } from "./settings.js";
import { describeValue } from "./values.js";

export const listOf = (items: readonly string[]): string => `(${items.join(" ")})`;

/** Roughly the characters of a value, which its sort tells before any is written. */
const lengthOf = ({ kind, width }: Sort): number =>
  kind === "bitvec" && width % 4 === 0 ? width / 4 : width;

function keepToLimit(lengths: readonly number[]): void {
  if (lengths.reduce((sum, length) => sum + length, 0) > LIMITS.replyLength)
    throw new CommandError(`the reply is beyond the limit of ${LIMITS.replyLength} characters`, false);
}

export function modelText(declarations: readonly Declaration[], model: Model, withDecimals: boolean): string {
  keepToLimit(
    declarations.map(({ parameters, sort, variable }) =>
      parameters.reduce(
        (sum, { name }) => sum + name.length,
        sort.name.length + (variable ? lengthOf(variable.sort) : anyValueOf(sort).length),
      ),
    ),
  );
  const lines = declarations.map(({ name, parameters, sort, variable }) => {
    const formals = listOf(parameters.map((parameter, i) => `(x!${i} ${parameter.name})`));
    const head = `  (define-fun ${printSymbol(name)} ${formals} ${sort.name}`;
    if (!variable) return `${head} ${anyValueOf(sort)})\n`;
    const bits = model.values.get(variable) ?? 0n;
    const isNumber = sort.kind === "float" || sort.kind === "bitvec";
    const comment = withDecimals && isNumber ? ` ; ${describeValue(variable.sort, bits).decimal}` : "";
    return `${head} ${printValue(variable.sort, bits)})${comment}\n`;
  });
  return `(\n${lines.join("")})`;
}

export function valueTexts(terms: readonly WrittenTerm[], model: Model, checkpoint?: Checkpoint): string[] {
  keepToLimit(terms.map(({ term }) => lengthOf(term.sort)));
  const evaluate = evaluator(model, { checkpoint });
  return terms.map(({ term }) => {
    checkpoint?.(1 + (term.sort.width >> 8));
    return printValue(term.sort, evaluate(term));
  });
}

export function valuesText(terms: readonly WrittenTerm[], model: Model, checkpoint?: Checkpoint): string {
  return `(${valueTexts(terms, model, checkpoint)
    .map((value, i) => `(${terms[i].text} ${value})`)
    .join("\n ")})`;
}

export function assignmentText(
  labels: ReadonlyMap<string, Term>,
  model: Model,
  checkpoint?: Checkpoint,
): string {
  const formulas = [...labels].filter(([, term]) => term.sort === BOOL);
  return valuesText(
    formulas.map(([name, term]) => ({ term, text: printSymbol(name) })),
    model,
    checkpoint,
  );
}

function unknownNote(result: CheckResult & { verdict: "unsat-guess" | "timeout" }): string {
  if (result.incomplete) return `incomplete: ${result.incomplete}`;
  const score = result.score === undefined ? "none yet" : Number(result.score.toPrecision(6));
  const meaning =
    result.verdict === "timeout" ? "no answer in the time given" : "found neither a model nor a proof";
  return `${result.verdict}: ${meaning} (best score ${score})`;
}

function fallbackNote({ verdict, fallback }: CheckResult): string[] {
  if (!fallback) return [];
  if (fallback.failure) return [`the fallback ${fallback.name} ${fallback.failure}`];
  const trust = fallback.checked
    ? "its model was checked"
    : verdict === "sat"
      ? "its model was checked only in part"
      : "it was not checked";
  return [`${verdict} is the answer of the fallback ${fallback.name}, and ${trust}`];
}

/** The lines that accompany `unknown`, or an answer that is not our own. */
export function notesOn(result: CheckResult): string[] {
  const isOpen = result.verdict === "unsat-guess" || result.verdict === "timeout";
  return [...(result.notes ?? []), ...(isOpen ? [unknownNote(result)] : []), ...fallbackNote(result)];
}
