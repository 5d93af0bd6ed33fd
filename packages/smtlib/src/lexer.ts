// Tokens for the grammar. White space and comments are dropped here, which keeps the grammar linear.

import type { Checkpoint } from "@stagesat/terms";
import { excerpt, Fault } from "./errors.js";
import type { Atom, Expression } from "./expression.js";

/** A parenthesis, and the atoms and lists of atoms that follow it. */
interface Token {
  readonly type: "open" | "close";
  readonly offset: number;
  readonly items: Expression[];
}

// None of these repeats a group, which would overflow the engine's stack on a long input.
const BLANKS = /\s+|;[^\r\n]*/y;
const WORD = /[^\s()";|]+/y;
const NUMBER = /^\d+(\.\d*)?([eE][+-]?\d+)?$/;
const BITS = /^#(b[01]+|x[\da-fA-F]+)$/;
const NOT_IN_SYMBOLS = /[\p{Cc}"'`,\\[\]{}]/u;

function typeOfWord(text: string, offset: number): Atom["type"] {
  const first = text[0];
  if (first === "#") {
    if (BITS.test(text)) return "bits";
    throw new Fault(`${excerpt(text)} is not a binary or hexadecimal literal`, { offset });
  }
  if (first >= "0" && first <= "9") {
    if (NUMBER.test(text)) return "number";
    throw new Fault(`${excerpt(text)} is not a number`, { offset });
  }
  const illegal = text.search(NOT_IN_SYMBOLS);
  if (illegal < 0) return first === ":" ? "keyword" : "symbol";
  throw new Fault(`unexpected character ${JSON.stringify(text[illegal])}`, { offset: offset + illegal });
}

/** In the shape that nearley asks for. The splitter has already balanced the parentheses and quotes. */
export class Lexer {
  /** What stopped the scan early. */
  failure: unknown;
  #text = "";
  #offset = 0;
  readonly #checkpoint?: Checkpoint;

  constructor(checkpoint?: Checkpoint) {
    this.#checkpoint = checkpoint;
  }

  reset(text: string): void {
    this.#text = text;
    this.#offset = 0;
  }

  /** Nearley would wrap an error in a report as long as the nesting, so the input ends here instead. */
  next(): Token | undefined {
    try {
      return this.#offset < this.#text.length ? this.#token() : undefined;
    } catch (error) {
      this.failure = error;
      return undefined;
    }
  }

  #token(): Token {
    const source = this.#text;
    const offset = this.#offset++;
    const items = this.#atoms([]);
    while (source[this.#offset] === "(") {
      const start = this.#offset++;
      const inner = this.#atoms([]);
      if (source[this.#offset] !== ")") {
        this.#offset = start;
        break;
      }
      items.push({ type: "list", items: inner, offset: start, end: ++this.#offset });
      this.#atoms(items);
    }
    return { type: source[offset] === "(" ? "open" : "close", offset, items };
  }

  /** Adds the atoms up to the next parenthesis. */
  #atoms(atoms: Expression[]): Expression[] {
    const source = this.#text;
    for (let offset = this.#offset; offset < source.length; offset = this.#offset) {
      this.#checkpoint?.();
      const first = source[offset];
      if (first === "(" || first === ")") break;
      if (first === " ") this.#offset++;
      else if (first === "|" || first === '"') atoms.push(this.#quoted(first, offset));
      else if (!this.#matches(WORD, offset)) this.#matches(BLANKS, offset);
      else {
        const text = source.slice(offset, this.#offset);
        atoms.push({ type: typeOfWord(text, offset), value: text, text, offset });
      }
    }
    return atoms;
  }

  save(): object {
    return {};
  }

  formatError(): string {
    return `unexpected token at offset ${this.#offset}`;
  }

  #matches(pattern: RegExp, offset: number): boolean {
    pattern.lastIndex = offset;
    if (!pattern.test(this.#text)) return false;
    this.#offset = pattern.lastIndex;
    return true;
  }

  #quoted(mark: string, offset: number): Atom {
    let end = this.#text.indexOf(mark, offset + 1);
    while (mark === '"' && this.#text[end + 1] === '"') end = this.#text.indexOf(mark, end + 2);
    this.#offset = end + 1;
    const text = this.#text.slice(offset, end + 1);
    const inner = text.slice(1, -1);
    if (mark === "|") return { type: "symbol", value: inner, text, offset };
    return { type: "string", value: inner.replaceAll('""', '"'), text, offset };
  }
}
