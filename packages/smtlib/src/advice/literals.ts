// Advice on constants that are written as in another language.
import type { Expression } from "../expression.js";
import { INDICES } from "./operations.js";
import { didYouMean, quote } from "./wording.js";

/** SMT-LIB's name for a special value, from any usual one. */
export function specialFloat(word: string): string | undefined {
  if (/^nan$/i.test(word)) return "NaN";
  if (/^[+-]?(oo|inf|infinity)$/i.test(word)) return word[0] === "-" ? "-oo" : "+oo";
  return /^[+-]zero$/.test(word) ? word : undefined;
}

export const adviceOnCharacter = (character: string): string | undefined =>
  character === "," ? "arguments are separated by spaces, as in (fp.lt x y)" : undefined;

export function adviceOnNumber(text: string): string | undefined {
  if (/^0(x[\da-fA-F]{1,64}|b[01]{1,64})$/.test(text)) return `a bit-vector is written #${text.slice(1)}`;
  if (/^[\d.]{1,64},/.test(text)) return adviceOnCharacter(",");
  const [, digits, suffix] = /^(\d{1,30}(?:\.\d{1,30})?)([fd])$/i.exec(text) ?? [];
  return digits && `write ((_ to_fp ${suffix.toLowerCase() === "f" ? "8 24" : "11 53"}) RNE ${digits})`;
}

export function adviceOnIndexedConstant(name: string, indices: readonly number[]): string | undefined {
  const special = specialFloat(name === "zero" ? "+zero" : name);
  if (special) return `write (_ ${special} ${indices.length === 2 ? indices.join(" ") : "11 53"})`;
  if (name.startsWith("bv")) return "the value is part of the name, as in (_ bv5 32)";
  return didYouMean(name, ["+zero", "-zero", "+oo", "-oo", "NaN"]);
}

/** For `(_ to_fp 8 24 RNE 1.5)`, and for `(_ to_fp 8 24)` with no application around it. */
export function adviceOnIndexedFunction(name: string, items: readonly Expression[]): string | undefined {
  const count = INDICES.get(name)?.split(" ").length;
  if (count === undefined) return undefined;
  const texts = items.slice(0, count + 3).map(quote);
  const operands = texts.slice(count).join(" ") || "...";
  return `they follow the name and its indices, as in ((_ ${name} ${texts.slice(0, count).join(" ")}) ${operands})`;
}
