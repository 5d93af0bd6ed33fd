// The options that a script sets with `set-option`, and the channels that they name.
import { printString } from "@stagesat/smtlib";

/** Takes one reply or note, with no newline at its end. */
export type Channel = (text: string) => void;

export interface Channels {
  readonly stdout: Channel;
  readonly stderr: Channel;
  /** Opens a file as an output channel. Without it, a script cannot name one. */
  readonly open?: (path: string) => Channel;
}

/** A command that is well formed but cannot be carried out. */
export class CommandError extends Error {
  /** A query with nothing to report is no fault of the input. */
  readonly isBadInput: boolean;

  constructor(message: string, isBadInput: boolean) {
    super(message);
    this.isBadInput = isBadInput;
  }
}

const REGULAR = ":regular-output-channel";
const DIAGNOSTIC = ":diagnostic-output-channel";
const PRIORITY = ":opt.priority";

/** Models, cores and the rest are always available, so the `:produce-…` options change nothing. */
const DEFAULTS: Readonly<Record<string, string>> = {
  ":print-success": "false",
  ":global-declarations": "false",
  ":interactive-mode": "false",
  ":incremental": "true",
  ":produce-models": "true",
  ":produce-assignments": "true",
  ":produce-assertions": "true",
  ":produce-unsat-cores": "true",
  ":produce-unsat-assumptions": "true",
  ":produce-proofs": "false",
  ":random-seed": "0",
  ":verbosity": "0",
  ":reproducible-resource-limit": "0",
  ":timeout": "0",
  [PRIORITY]: "lex",
  [REGULAR]: "stdout",
  [DIAGNOSTIC]: "stderr",
};

/** The names that Z3, cvc5 and Bitwuzla have for these. */
const ALIASES: Readonly<Record<string, string>> = {
  ":global-decls": ":global-declarations",
  ":smt.random-seed": ":random-seed",
  ":sat.random-seed": ":random-seed",
  ":sat-random-seed": ":random-seed",
  ":seed": ":random-seed",
  ":tlimit": ":timeout",
  ":tlimit-per": ":timeout",
  ":time-limit-per": ":timeout",
};

/** Z3 ignores case, and takes an underscore for a hyphen. */
function keywordOf(alias: string): string {
  const spelling = alias.toLowerCase().replaceAll("_", "-");
  return ALIASES[spelling] ?? (spelling in DEFAULTS ? spelling : alias);
}

/** Other solvers' own options, which tools send as a matter of course and expect to succeed. */
const IGNORED = new RegExp(
  `^:(${[
    ".*[._].*|model|proof|rlimit|auto-config|unsat-core|type-check|well-sorted-check|verbose|warning|print-warning",
    "produce-.*|(fp|arrays|strings|sets)-exp|rlimit-per|check-models|finite-model-find|full-saturate-quant",
    "e-matching|enum-inst|mbqi|nl-cov|nl-ext.*|bv-solver|sat-solver|rewrite-level|optimization|memory-limit",
  ].join("|")})$`,
  "i",
);
/** These settings of Z3's change what operators mean, so they must not seem to succeed. */
const CHANGES_MEANING = /^:(.*\.)?(hi[-_]div0 false|hi[-_]fp[-_]unspecified true)$/i;

/** Objectives are taken in order, and never each alone or as a Pareto front. */
function isOurPriority(value: string): boolean {
  if (/^(lex|box|pareto)$/.test(value)) return value === "lex";
  throw new CommandError(`${PRIORITY} must be lex, box or pareto`, true);
}

export class Settings {
  readonly #values = new Map<string, string>();
  readonly #channels: Channels;
  reply: Channel;
  note: Channel;

  constructor(channels: Channels) {
    this.#channels = channels;
    this.reply = channels.stdout;
    this.note = channels.stderr;
  }

  isOn(keyword: string): boolean {
    return this.#values.get(keyword) === "true";
  }

  numberOf(keyword: string): number | undefined {
    return this.#values.has(keyword) ? Number(this.#values.get(keyword)) : undefined;
  }

  /** Undefined for an option that we do not know. */
  get(alias: string): string | undefined {
    const keyword = keywordOf(alias);
    const value = this.#values.get(keyword) ?? DEFAULTS[keyword];
    return keyword === REGULAR || keyword === DIAGNOSTIC ? printString(value) : value;
  }

  /** False for an option that we do not know. */
  set(alias: string, value: string): boolean {
    const keyword = keywordOf(alias);
    const initial = DEFAULTS[keyword];
    if (initial === undefined && !IGNORED.test(keyword)) return false;
    if (CHANGES_MEANING.test(`${keyword} ${value}`)) return false;
    if (keyword === PRIORITY) return isOurPriority(value);
    if (keyword === REGULAR) this.reply = this.#open(value);
    else if (keyword === DIAGNOSTIC) {
      // Among replies, a note must be a comment.
      const channel = this.#open(value);
      this.note = value === "stdout" ? (text) => channel(text.replace(/^/gm, "; ")) : channel;
    } else if (initial !== undefined && !(initial === "0" ? /^\d{1,15}$/ : /^(true|false)$/).test(value)) {
      throw new CommandError(
        `${keyword} must be ${initial === "0" ? "a whole number" : "true or false"}`,
        true,
      );
    }
    this.#values.set(keyword, value);
    return true;
  }

  #open(name: string): Channel {
    if (name === "stdout" || name === "stderr") return this.#channels[name];
    if (!this.#channels.open)
      throw new CommandError('an output channel here must be "stdout" or "stderr"', true);
    try {
      return this.#channels.open(name);
    } catch (error) {
      throw new CommandError(`cannot open the output channel: ${(error as Error).message}`, true);
    }
  }
}
