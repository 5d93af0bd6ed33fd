// The command line. The solver's own flags come from its table of options.
import { availableParallelism } from "node:os";
import { type ParseArgsConfig, parseArgs } from "node:util";
import {
  checkOptions,
  OPTIONS,
  type OptionDescription,
  OptionError,
  type OptionName,
  type SolverOptions,
} from "@stagesat/session";

/** More threads seldom find a model sooner, and each costs memory. */
const MOST_DEFAULT_THREADS = 4;

const SHELL_FLAGS = {
  model: { type: "boolean", help: "print the model after sat, with each value as a decimal too" },
  json: { type: "boolean", help: "print one line of JSON for each check-sat, in place of SMT-LIB" },
  stats: { type: "boolean", help: "print the time of each phase on stderr" },
  help: { type: "boolean", help: "print this text" },
  version: { type: "boolean", help: "print the version" },
} satisfies Record<string, OptionDescription>;

/** It starts a process, so it is no option of the library's table, which the server shares. */
const FALLBACK = {
  type: "text",
  placeholder: "CMD",
  help: 'give what is left undecided or refused to a solver that reads stdin, such as "cvc5 --lang=smt2"',
} as const;

const WRITE_CNF = {
  type: "text",
  placeholder: "FILE",
  help: "write the assertions as DIMACS clauses before solving; a second check-sat writes FILE.2, and so on",
} as const;

export type Flag = OptionDescription | (Omit<OptionDescription, "type"> & { readonly type: "text" });
export const FLAGS: Readonly<Record<string, Flag>> = {
  ...OPTIONS,
  fallback: FALLBACK,
  "write-cnf": WRITE_CNF,
  ...SHELL_FLAGS,
};

export interface Invocation extends Partial<Record<keyof typeof SHELL_FLAGS, boolean>> {
  readonly files: readonly string[];
  readonly options: SolverOptions;
  readonly fallback?: string;
  readonly cnfFile?: string;
}

const flagOf = (name: OptionName): string => OPTIONS[name].flag ?? name;

/** The flags of z3 and cvc5 that tools pass, as ours. */
function translate(argument: string): string[] {
  const [, unit, amount] = /^(-T:|-t:|--tlimit(?:-per)?=)(.*)$/.exec(argument) ?? [];
  if (unit) return [`--timeout=${unit === "-T:" || !/^\d+$/.test(amount) ? amount : Number(amount) / 1000}`];
  if (
    /^(--?smt2|-nw|-i|--incremental|--(no-)?interactive|--produce-models|--fp-exp|--lang=smt[\w.]*)$/.test(
      argument,
    )
  )
    return [];
  const same: Record<string, string> = {
    "-in": "-",
    "-model": "--model",
    "-st": "--stats",
    "-version": "--version",
    "-h": "--help",
  };
  return [Object.hasOwn(same, argument) ? same[argument] : argument];
}

/** Text that is no number is kept, so that the error can quote it. */
const numberOrText = (text: string): number | string =>
  text.trim() === "" || Number.isNaN(Number(text)) ? text : Number(text);

function optionValue(option: OptionDescription, given: readonly (string | boolean)[]): unknown {
  const texts = given.map(String);
  if (option.type === "boolean") return true;
  if (option.type === "choice") return texts.at(-1);
  if (option.type === "choices") return texts.flatMap((text) => text.split(","));
  if (option.type !== "stages") return numberOrText(texts[texts.length - 1]);
  const entries = texts.map((text) => {
    const [, stage, value] = /^([^=]*)=(.+)$/s.exec(text) ?? [];
    if (stage === undefined)
      throw new OptionError(`--${option.flag} needs ${option.placeholder}, not "${text}"`);
    return [stage.toLowerCase(), option.each ? numberOrText(value) : value];
  });
  return Object.fromEntries(entries);
}

function parse(args: string[]): {
  values: Record<string, (string | boolean)[] | undefined>;
  positionals: string[];
} {
  const options: ParseArgsConfig["options"] = {};
  for (const [name, option] of Object.entries(FLAGS)) {
    options[option.flag ?? name] = { type: option.type === "boolean" ? "boolean" : "string", multiple: true };
  }
  try {
    return parseArgs({ args, options, allowPositionals: true }) as ReturnType<typeof parse>;
  } catch (error) {
    throw new OptionError((error as Error).message.split(/\.\s/)[0]);
  }
}

/** A flag that is unknown or has a bad value throws an OptionError. */
export function readFlags(argv: readonly string[]): Invocation {
  const { values, positionals } = parse(argv.flatMap(translate));
  const given = (Object.keys(OPTIONS) as OptionName[]).flatMap((name) => {
    const texts = values[flagOf(name)];
    return texts ? [[name, optionValue(OPTIONS[name], texts)]] : [];
  });
  const options: SolverOptions = {
    threads: Math.min(availableParallelism(), MOST_DEFAULT_THREADS),
    ...Object.fromEntries(given),
  };
  checkOptions(options, (name) => `--${flagOf(name)}`);
  const switches = Object.fromEntries(Object.keys(SHELL_FLAGS).map((name) => [name, name in values]));
  return {
    ...switches,
    options,
    fallback: values.fallback?.at(-1)?.toString(),
    cnfFile: values["write-cnf"]?.at(-1)?.toString(),
    files: positionals.length > 0 ? positionals : ["-"],
  };
}
