// Prints many terms of one graph. Each alone can be as large as the graph, so `printTerm` on all would be quadratic.
import { isBinder, postOrder, type Term } from "@stagesat/terms";
import { applied, headOf, prefixBeside, printTerm } from "./print.js";

const isWhole = (term: Term): boolean => term.operands.length === 0 || isBinder(term);

/** The texts of the roots, and a `define-fun` for each shared part. The new names differ from those `declared`. */
export function printTogether(
  roots: readonly Term[],
  declared: readonly string[],
): { definitions: string[]; texts: string[] } {
  const reached = new Set(roots);
  const shared = new Set<Term>();
  for (const term of reached)
    for (const operand of isWhole(term) ? [] : term.operands)
      (reached.has(operand) ? shared : reached).add(operand);
  const stated = new Set<Term>();
  for (const root of roots) (stated.has(root) ? shared : stated).add(root);
  const prefix = `${prefixBeside(declared)}s`;
  const definitions: string[] = [];
  const texts = new Map<Term, string>();
  const textOf = (term: Term): string => texts.get(term) as string;
  for (const term of postOrder(roots).filter((own) => reached.has(own))) {
    const text = isWhole(term) ? printTerm(term) : applied(headOf(term), term.operands.map(textOf));
    const name = shared.has(term) && term.operands.length > 0 ? prefix + definitions.length : undefined;
    if (name) definitions.push(`(define-fun ${name} () ${term.sort.name} ${text})`);
    texts.set(term, name ?? text);
  }
  return { definitions, texts: roots.map(textOf) };
}

/** The text of a term, or if that is longer than `length`, a beginning that is too. The work is bounded by the length. */
export function printBeginning(root: Term, length: number): string {
  const reached = new Set([root]);
  for (const term of reached) {
    for (const operand of term.operands.slice(0, length)) reached.add(operand);
    // Each term takes two characters or more.
    if (2 * reached.size > length || 2 * term.operands.length > length) return unshared(root, length);
  }
  return printTerm(root);
}

function unshared(root: Term, length: number): string {
  let text = "";
  const pending: (Term | string)[] = [root];
  for (let next = pending.pop(); next && text.length <= length; next = pending.pop()) {
    if (typeof next === "string") text += next;
    else if (isWhole(next)) text += printTerm(next);
    else {
      text += `(${headOf(next)}`;
      pending.push(")");
      for (const operand of next.operands.slice(0, length).reverse()) pending.push(operand, " ");
    }
  }
  return text;
}
