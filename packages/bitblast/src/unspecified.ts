// A result that the theory leaves unspecified is still a function of the operands. Saying so for every pair
// of applications would be quadratic, so a pair is tied only when a candidate tells them apart.
import { type Bit, type Gates, type Word, word } from "@stagesat/circuits";
import { partialFunctionOf, type Term } from "@stagesat/terms";

export interface Choice {
  readonly term: Term;
  /** When the result is unspecified. */
  readonly isOpen: Bit;
  readonly operands: Word;
  readonly chosen: Word;
}

export const agree = (g: Gates, a: Choice, b: Choice): Bit =>
  g.implies(g.and(a.isOpen, word.equal(g, a.operands, b.operands)), word.equal(g, a.chosen, b.chosen));

/** Pairs to which a candidate gives equal operands and different results. */
export function disagreements(choices: readonly Choice[], holds: (bit: Bit) => boolean): [Choice, Choice][] {
  const firsts = new Map<string, Choice>();
  return choices.flatMap((choice): [Choice, Choice][] => {
    if (!holds(choice.isOpen)) return [];
    const key = `${partialFunctionOf(choice.term)} ${word.read(choice.operands, holds)}`;
    const first = firsts.get(key) ?? choice;
    firsts.set(key, first);
    return word.read(first.chosen, holds) === word.read(choice.chosen, holds) ? [] : [[first, choice]];
  });
}
