// What the decided atoms say about the order of values.
import { mayHold } from "./boolean.js";
import type { Node } from "./network.js";
import { isPoint } from "./range.js";

/** `lesser ≤ greater`, as numbers: neither is NaN, and the two zeros are equal. */
export interface Comparison {
  readonly lesser: Node;
  readonly greater: Node;
  readonly strict: boolean;
  /** The node that says so, together with its operands' ranges. */
  readonly source: Node;
}

export const atMost = (lesser: Node, greater: Node, source: Node, strict = false): Comparison => ({
  lesser,
  greater,
  strict,
  source,
});

export const equal = (x: Node, y: Node, source: Node): Comparison[] => [
  atMost(x, y, source),
  atMost(y, x, source),
];

/** Bit-vectors are compared as unsigned. A comparison that may have failed on NaN says nothing. */
export function comparisonsOf(atom: Node): Comparison[] {
  if (atom.operands.length !== 2 || !isPoint(atom.range)) return [];
  const [x, y] = atom.operands;
  if (x.range.nan || y.range.nan) return [];
  const holds = mayHold(atom.range);
  switch (atom.operator) {
    case "=":
    case "fp.eq":
      return holds ? equal(x, y, atom) : [];
    case "fp.leq":
      return [holds ? atMost(x, y, atom) : atMost(y, x, atom, true)];
    case "fp.lt":
    case "bvult":
      return [holds ? atMost(x, y, atom, true) : atMost(y, x, atom)];
    default:
      return [];
  }
}
