import { FLAGS, type Flag } from "./flags.js";

const HELP_COLUMN = 26;
const LINE_WIDTH = 100;

function entry([name, option]: [string, Flag]): string {
  const usage = `  --${option.flag ?? name} ${option.placeholder ?? ""}`;
  const choices = "choices" in option ? `: ${option.choices.join(", ")}` : "";
  const text = option.help + choices + (option.byDefault ? ` (default: ${option.byDefault})` : "");
  const lines = text.match(new RegExp(`\\S.{0,${LINE_WIDTH - HELP_COLUMN}}(?= |$)`, "g")) ?? [];
  const indent = `\n${" ".repeat(HELP_COLUMN)}`;
  return (usage.length < HELP_COLUMN ? usage.padEnd(HELP_COLUMN) : usage + indent) + lines.join(indent);
}

export const helpText = (): string => `Usage: stagesat [options] [FILE or FOLDER...]

Solves SMT-LIB scripts over floats and bit-vectors. With no FILE, or -, it reads stdin and replies to
each command as it arrives. A folder means its .smt2 files. Several files give a table.

Options:
${Object.entries(FLAGS).map(entry).join("\n")}

The flags of Z3, cvc5 and Bitwuzla work too, such as -in, -T:SECONDS and --tlimit=MILLISECONDS.
STAGESAT_FLAGS in the environment holds further flags, and the command line wins over it.

Answers:
  sat      a model was checked exactly against the assertions
  unsat    there is a proof
  unknown  unsat-guess (the search found nothing) or timeout; stderr says which

After (maximize t) or (minimize t), sat comes with the best model found, also at a timeout or Ctrl-C.
(get-objectives) gives its value, or an interval from there to the proved bound.

The exit status is 0 for any answer, 1 for bad input, and 2 for a fault of the solver.`;
