// The check that every model must pass.
import { evaluator, type Model } from "./evaluate.js";
import type { Term } from "./term.js";
import { interpreter } from "./theories/interpret.js";
import type { Checkpoint } from "./traverse.js";

export function satisfies(model: Model, assertions: readonly Term[], checkpoint?: Checkpoint): boolean {
  const evaluate = model.theories ? interpreter(model, checkpoint) : evaluator(model, { checkpoint });
  return assertions.every((assertion) => evaluate(assertion) === 1n);
}
