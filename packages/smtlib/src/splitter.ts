// Cuts a stream of text into top-level commands. The grammar sees one at a time, which keeps parsing
// linear, and lets a command be answered as soon as its last parenthesis arrives.
import { excerpt, type Place } from "./errors.js";
import { LIMITS } from "./limits.js";

/** The text of one command, and where it starts. */
export interface CommandText extends Place {
  readonly text: string;
  /** Set when the text cannot be a command: the cause, and its offset in the text. */
  readonly defect?: { readonly reason: string; readonly offset: number };
}

export function placeIn({ text, line, column }: CommandText, offset: number): Place {
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  return {
    line: line + lines.length - 1,
    column: (lines.length > 1 ? 1 : column) + lines[lines.length - 1].length,
  };
}

const [LINE_FEED, RETURN, SPACE, QUOTE, OPEN, CLOSE, SEMICOLON, BAR] = [...'\n\r "();|'].map((c) =>
  c.charCodeAt(0),
);
/** White space, the no-break space, a byte-order mark, and DOS's end-of-file mark. */
const isBlank = (code: number): boolean =>
  code === SPACE || (code >= 9 && code <= 13) || code === 0xa0 || code === 0xfeff || code === 0x1a;

export class CommandSplitter {
  #depth = 0;
  /** The character that opened the current string, quoted symbol or comment, or 0. */
  #inside = 0;
  #insideSince = 0;
  /** Characters before the current chunk, and before the current line. */
  #consumed = 0;
  #lineStart = 0;
  #line = 1;
  #previous = 0;
  /** What is being gathered: a command, or a line's worth of stray text. */
  #open?: Place & { readonly since: number; text: string; defect?: CommandText["defect"] };

  /** The commands that this chunk completes. */
  push(chunk: string): CommandText[] {
    const commands: CommandText[] = [];
    for (let i = 0; i < chunk.length; i++) {
      const code = chunk.charCodeAt(i);
      // Most characters are plain ones within a command, and change nothing.
      if (this.#depth > 0 && (code > CLOSE ? code !== SEMICOLON && code !== BAR : code === SPACE)) {
        this.#previous = code;
        continue;
      }
      const position = this.#consumed + i;
      const endsLine = code === LINE_FEED || code === RETURN;
      if (this.#open && this.#depth === 0 && (endsLine || code === OPEN || code === SEMICOLON)) {
        commands.push(this.#closeStray(chunk, i));
      }
      if (endsLine) {
        if (code === RETURN || this.#previous !== RETURN) this.#line++;
        this.#lineStart = position + 1;
      }
      this.#previous = code;
      if (this.#inside) {
        if (this.#inside === SEMICOLON ? endsLine : code === this.#inside) this.#inside = 0;
      } else if (code === SEMICOLON || (this.#depth > 0 && (code === QUOTE || code === BAR))) {
        this.#inside = code;
        this.#insideSince = position;
      } else if (code === CLOSE && this.#depth > 0) {
        if (--this.#depth === 0) commands.push(this.#close(chunk, i + 1));
      } else if (code === OPEN || (this.#depth === 0 && !isBlank(code))) {
        this.#open ??= {
          line: this.#line,
          column: position - this.#lineStart + 1,
          since: position,
          text: "",
        };
        if (code === OPEN && ++this.#depth > LIMITS.nesting) {
          this.#open.defect ??= { reason: `nesting is beyond the limit of ${LIMITS.nesting}`, offset: 0 };
        }
      } else if (code === 0xfeff && position === this.#lineStart) {
        this.#lineStart++;
      }
    }
    this.#gather(chunk, chunk.length);
    this.#consumed += chunk.length;
    return commands;
  }

  /** What the end of the input leaves unfinished. */
  end(): CommandText[] {
    if (!this.#open) return [];
    if (this.#depth === 0) return [this.#closeStray("", 0)];
    const what = this.#inside === QUOTE ? "string" : this.#inside === BAR ? "quoted symbol" : undefined;
    this.#open.defect ??= what
      ? { reason: `this ${what} is never closed`, offset: this.#insideSince - this.#open.since }
      : { reason: `the input ends inside this command, which lacks ${this.#depth} ')'`, offset: 0 };
    this.#depth = this.#inside = 0;
    return [this.#close("", 0)];
  }

  #gather(chunk: string, end: number): void {
    const open = this.#open;
    if (!open || open.text.length > LIMITS.commandLength) return;
    open.text += chunk.slice(Math.max(open.since - this.#consumed, 0), end);
    if (open.text.length <= LIMITS.commandLength) return;
    open.defect ??= {
      reason: `this command is beyond the limit of ${LIMITS.commandLength} characters`,
      offset: 0,
    };
  }

  #close(chunk: string, end: number): CommandText {
    this.#gather(chunk, end);
    const command = this.#open as CommandText;
    this.#open = undefined;
    return command;
  }

  #closeStray(chunk: string, end: number): CommandText {
    const stray = this.#close(chunk, end);
    const reason = stray.text.startsWith(")")
      ? "this ')' closes nothing"
      : `expected '(' to start a command, but found ${excerpt(stray.text.trim())}`;
    return { ...stray, defect: { reason, offset: 0 } };
  }
}
