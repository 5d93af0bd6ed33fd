// Advice on a word that is no term: a slip, or a habit from another language.
import { type Sort, softfloat } from "@stagesat/terms";
import type { Atom, List } from "../expression.js";
import { MODE_NAMES } from "../print.js";
import { isTerm, type Meaning } from "../scope.js";
import { specialFloat } from "./literals.js";
import { isBuiltIn, isOperation, spellingsOf } from "./operations.js";
import { didYouMean, quote } from "./wording.js";

export interface Surroundings {
  /** The list that holds the atom. */
  readonly parent?: List;
  readonly names: readonly Iterable<string>[];
  meaningOf(name: string): Meaning | undefined;
}

export const PREFIX = "a function goes first, inside the parentheses";

export function adviceOnAtom(atom: Atom, { parent, names, meaningOf }: Surroundings): string | undefined {
  if (atom.type !== "symbol") return undefined;
  const word = atom.value;
  const items = parent?.items ?? [];
  const sortOf = (name: string): Sort | undefined => {
    const meaning = meaningOf(name);
    return meaning?.kind === "value" && isTerm(meaning.value) ? meaning.value.sort : undefined;
  };
  const [first, second, third] = items;
  if (
    items.length === 3 &&
    second === atom &&
    isOperation(word) &&
    first.type === "symbol" &&
    sortOf(first.value)
  )
    return `${PREFIX}, as in (${word} ${quote(first)} ${quote(third)})`;
  const special = specialFloat(word);
  if (special) {
    const sorts = items.map((item) => (item.type === "symbol" ? sortOf(item.value) : undefined));
    const sort = sorts.find((own) => own?.kind === "float");
    const format = sort?.kind === "float" ? `${sort.exponentBits} ${sort.significandBits}` : "11 53";
    const test = special === "NaN" ? ", or test with fp.isNaN" : "";
    return `write (_ ${special} ${format})${test}`;
  }
  const [, sign, digits] = /^([+-]?)(\d{0,20}\.?\d{1,20})$/.exec(word) ?? [];
  if (digits) return `write ${sign === "-" ? "-" : ""}${digits.replace(/^\./, "0.")}`;
  const negated = word[0] === "-" ? sortOf(word.slice(1)) : undefined;
  if (negated) {
    const sort = negated.kind === "float" || negated.kind === "bitvec" ? negated : undefined;
    return `write (${spellingsOf("neg", sort)[0].name} ${quote({ ...atom, text: word.slice(1) })})`;
  }
  const [, left, operator, right] = /^(\w{1,30})([-+*/]|[<>=]=?)([\w.]{1,30})$/.exec(word) ?? [];
  if (left && sortOf(left)) return `${PREFIX}, as in (${operator} ${left} ${right})`;
  if (isBuiltIn(word) || meaningOf(word)) return PREFIX;
  const constants = ["true", "false", ...softfloat.ROUNDING_MODES, ...Object.values(MODE_NAMES)];
  return (
    didYouMean(word, ...names, constants) ?? `declare it first, as in (declare-const ${quote(atom)} Float64)`
  );
}
