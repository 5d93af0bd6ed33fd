// Formulas as clauses in DIMACS form, for any SAT solver. Nothing is abstracted and no range is assumed.
import { CircuitTooLarge, type ClauseSink, Clauses } from "@stagesat/circuits";
import { type Checkpoint, partialFunctionOf, postOrder, type Term } from "@stagesat/terms";
import { Encoder } from "./encoder.js";
import { gatesFor } from "./size.js";
import { agree } from "./unspecified.js";

/** No SAT solver has to hold these, so the limit is only that of a gigabyte or so. */
const MOST_GATES = 20_000_000;
const GATES_IN_A_PIECE = 1000;

/**
 * Clauses that can be satisfied exactly when the formulas can, as pieces of text. All the work that can throw,
 * CircuitTooLarge included, is done before this returns.
 */
export function dimacsOf(formulas: readonly Term[], checkpoint?: Checkpoint): Iterable<string> {
  const encoder = new Encoder({ abstracts: false, mostGates: MOST_GATES });
  for (const term of postOrder(formulas)) {
    const gates = gatesFor(term);
    if (gates > MOST_GATES) throw new CircuitTooLarge(`a circuit is limited to ${MOST_GATES} gates`);
    checkpoint?.(gates / 4);
    encoder.encode(term);
  }
  const choices = [...encoder.choices.values()];
  const functions = choices.map(({ term }) => partialFunctionOf(term));
  for (const [i, first] of choices.entries()) {
    for (let j = 0; j < i; j++) {
      checkpoint?.();
      if (functions[i] === functions[j]) encoder.require(agree(encoder.gates, first, choices[j]));
    }
  }
  const roots = [...encoder.required, ...formulas.map((formula) => encoder.bitOf(formula))];
  const clausesTo = (sink: ClauseSink): Clauses => {
    const clauses = new Clauses(encoder.gates, sink);
    for (const root of roots) clauses.assert(root);
    return clauses;
  };
  // The header comes first, so the clauses are made twice, which is cheaper than keeping them.
  const counted = clausesTo(() => {});
  while (!counted.flush(GATES_IN_A_PIECE)) checkpoint?.(GATES_IN_A_PIECE);
  return (function* () {
    let piece = `p cnf ${counted.variables} ${counted.count}\n`;
    const clauses = clausesTo((literals) => {
      piece += `${[...literals, 0].join(" ")}\n`;
    });
    for (let isDone = false; !isDone; piece = "") {
      isDone = clauses.flush(GATES_IN_A_PIECE);
      yield piece;
    }
  })();
}
