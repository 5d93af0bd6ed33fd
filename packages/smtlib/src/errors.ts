/** A position in the script. Both count from 1. */
export interface Place {
  readonly line: number;
  readonly column: number;
}

/** The script is at fault. The message names the place and the cause. */
export class InputError extends Error implements Place {
  override readonly name = "InputError";
  readonly line: number;
  readonly column: number;
  /** The cause alone. */
  readonly reason: string;
  /** The input may be valid SMT-LIB, but it needs a theory that StageSAT lacks. */
  readonly unsupported: boolean;

  constructor(reason: string, { line, column }: Place, unsupported = false) {
    super(`line ${line} column ${column}: ${reason}`);
    this.line = line;
    this.column = column;
    this.reason = reason;
    this.unsupported = unsupported;
  }
}

/** A fault at an offset in the current command. It becomes an InputError on its way out of the package. */
export class Fault extends Error {
  readonly offset: number;
  readonly unsupported: boolean;

  constructor(reason: string, { offset }: { readonly offset: number }, unsupported = false) {
    super(reason);
    this.offset = offset;
    this.unsupported = unsupported;
  }
}

export const refusal = (what: string, at: { readonly offset: number }): Fault =>
  new Fault(`${what} not supported`, at, true);

const LONGEST_QUOTATION = 60;

/** Users' text, short and on one line, for a message. */
export function excerpt(text: string): string {
  const short = text.length > LONGEST_QUOTATION ? `${text.slice(0, LONGEST_QUOTATION)}...` : text;
  return short.replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, " ");
}
