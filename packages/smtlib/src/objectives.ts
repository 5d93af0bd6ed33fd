// `maximize` and `minimize`, as Z3 spells them, with OptiMathSAT's attributes `:signed` and `:id`.
import { isNumeric } from "@stagesat/terms";
import { type Context, newFunctionName } from "./declarations.js";
import { Fault } from "./errors.js";
import { describe, type Expression, expectAtom, isWord, type WrittenTerm } from "./expression.js";

export interface WrittenObjective extends WrittenTerm {
  readonly direction: "maximize" | "minimize";
  /** Orders a bit-vector as two's complement. */
  readonly isSigned: boolean;
  /** Its `:id`, which now stands for the term. */
  readonly name?: string;
}

function define(context: Context, symbol: Expression, { term }: WrittenTerm): string {
  const { scope } = context;
  const name = newFunctionName(context, symbol);
  scope.add(scope.functions, name, { kind: "value", value: term });
  return name.value;
}

export function readObjective(
  context: Context,
  direction: WrittenObjective["direction"],
  written: WrittenTerm,
  [body, ...attributes]: readonly Expression[],
): WrittenObjective {
  const { sort } = written.term;
  if (sort.kind !== "float" && sort.kind !== "bitvec" && !isNumeric(sort)) {
    throw new Fault(
      `${direction} needs a float, a bit-vector, an Int or a Real, but this term is ${sort.name}, which has no order`,
      body,
    );
  }
  let isSigned = false;
  let name: string | undefined;
  const seen = new Set<string>();
  for (let i = 0; i < attributes.length; i++) {
    const keyword = expectAtom(attributes[i], "keyword", ":signed or :id");
    const next = attributes[i + 1];
    if (seen.has(keyword.value)) throw new Fault(`${describe(keyword)} is given twice`, keyword);
    seen.add(keyword.value);
    if (keyword.value === ":signed") {
      // OptiMathSAT 1.5.0 has a Boolean here.
      isSigned = !isWord(next, "false");
      if (!isSigned || isWord(next, "true")) i++;
    } else if (keyword.value === ":id") {
      if (!next) throw new Fault("expected a name after :id", keyword);
      name = define(context, next, written);
      i++;
    } else {
      const advice = /^:(lower|upper)$/.test(keyword.value) ? ": assert the limit instead" : "";
      throw new Fault(`expected :signed or :id, but found ${describe(keyword)}${advice}`, keyword);
    }
  }
  return { ...written, direction, isSigned: isSigned && sort.kind === "bitvec", name };
}
