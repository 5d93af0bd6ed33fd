// Advice follows the cause in an error's message. All of it is worked out after the error, so correct input pays nothing.
import { SortError } from "@stagesat/terms";
import { excerpt, Fault } from "../errors.js";
import type { Expression } from "../expression.js";
import { nearestName } from "./nearest.js";

const LONGEST_QUOTATION = 60;

export const advised = (cause: string, advice: string | undefined): string =>
  advice ? `${cause}; ${advice}` : cause;

/** The same error with advice, if it is a mistake in the script. */
export function withAdvice(error: unknown, advise: () => string | undefined): unknown {
  if (error instanceof SortError) return new SortError(advised(error.message, advise()));
  if (error instanceof Fault && !error.unsupported) return new Fault(advised(error.message, advise()), error);
  return error;
}

export function didYouMean(name: string, ...known: Iterable<string>[]): string | undefined {
  const nearest = nearestName(name, ...known);
  return nearest && `did you mean ${excerpt(nearest)}?`;
}

/** An expression's text for a suggested fix, or three dots if it is long. */
export function quote(root: Expression): string {
  let room = LONGEST_QUOTATION;
  const textOf = (expression: Expression): string => {
    room -= expression.type === "list" ? 2 : expression.text.length + 1;
    if (room < 0) return "";
    if (expression.type !== "list") return excerpt(expression.text);
    return `(${expression.items.slice(0, LONGEST_QUOTATION).map(textOf).join(" ")})`;
  };
  const text = textOf(root);
  return room < 0 ? "..." : text;
}
