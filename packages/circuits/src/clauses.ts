// From gates to clauses, after Tseitin. A gate gets a variable only when something asserted depends on it,
// and a tree of `and` whose inner nodes nothing else reads is one wide gate.
import { AND, type Bit, FALSE, type Gates, INPUT, ITE, NODE_LENGTH, not, TRUE, XOR } from "./gates.js";

/** Takes a clause of DIMACS literals: a variable's number from 1, negative when it is negated. */
export type ClauseSink = (literals: readonly number[]) => void;

export class Clauses {
  variables = 0;
  count = 0;
  readonly #gates: Gates;
  readonly #sink: ClauseSink;
  #variableOf = new Int32Array(0);
  /** Nodes that have a variable, and whose clauses are still to be written. */
  readonly #pending: number[] = [];

  constructor(gates: Gates, sink: ClauseSink) {
    this.#gates = gates;
    this.#sink = sink;
  }

  /** The literal that stands for a bit, or 0 if it has none so far. */
  known(bit: Bit): number {
    const variable = this.#variableOf[bit >> 1] ?? 0;
    return bit & 1 ? 0 - variable : variable;
  }

  /** The literal that stands for a bit. It means that only once `flush` has returned true. */
  literalOf(bit: Bit): number {
    const node = bit >> 1;
    if (node >= this.#variableOf.length) {
      const before = this.#variableOf;
      this.#variableOf = new Int32Array(this.#gates.readers.length);
      this.#variableOf.set(before);
    }
    if (this.#variableOf[node] === 0) {
      this.#variableOf[node] = ++this.variables;
      this.#pending.push(node);
    }
    return this.known(bit);
  }

  assert(bit: Bit): void {
    for (const conjunct of this.#conjunctsOf(bit)) {
      if (conjunct === TRUE) continue;
      const disjuncts = this.#conjunctsOf(not(conjunct)).map(not);
      this.#write(disjuncts.map((disjunct) => this.literalOf(disjunct)));
    }
  }

  /** Writes the clauses of up to that many gates. True when none is left. */
  flush(most: number = Number.POSITIVE_INFINITY): boolean {
    for (let done = 0; done < most && this.#pending.length > 0; done++)
      this.#define(this.#pending.pop() as number);
    return this.#pending.length === 0;
  }

  #write(literals: readonly number[]): void {
    this.count++;
    this.#sink(literals);
  }

  #conjunctsOf(root: Bit): Bit[] {
    const { nodes, readers } = this.#gates;
    const conjuncts: Bit[] = [];
    const open = [root];
    for (let bit = open.pop(); bit !== undefined; bit = open.pop()) {
      const at = (bit >> 1) * NODE_LENGTH;
      const isInner = bit === root || (readers[bit >> 1] < 2 && this.known(bit) === 0);
      if (isInner && !(bit & 1) && nodes[at] === AND) open.push(nodes[at + 1], nodes[at + 2]);
      else conjuncts.push(bit);
    }
    return conjuncts;
  }

  #define(node: number): void {
    const { nodes } = this.#gates;
    const at = node * NODE_LENGTH;
    const kind = nodes[at];
    const y = this.#variableOf[node];
    if (node === 0) this.#write([-y]);
    if (kind === INPUT) return;
    if (kind === AND) {
      const conjuncts = this.#conjunctsOf(2 * node).map((bit) => this.literalOf(bit));
      for (const conjunct of conjuncts) this.#write([-y, conjunct]);
      this.#write([y, ...conjuncts.map((conjunct) => -conjunct)]);
      return;
    }
    const a = this.literalOf(nodes[at + 1]);
    const b = this.literalOf(nodes[at + 2]);
    const c = nodes[at + 3] === FALSE ? 0 : this.literalOf(nodes[at + 3]);
    for (let s = -1; s <= 1; s += 2) {
      if (kind === XOR && c === 0) {
        this.#write([-y, s * a, s * b]);
        this.#write([y, -s * a, s * b]);
      } else if (kind === XOR) {
        this.#write([-s * y, s * a, b, c]);
        this.#write([-s * y, s * a, -b, -c]);
        this.#write([s * y, s * a, -b, c]);
        this.#write([s * y, s * a, b, -c]);
      } else if (kind === ITE) {
        this.#write([-s * y, -a, s * b]);
        this.#write([-s * y, a, s * c]);
        // This one is implied, and lets equal branches decide the result.
        this.#write([-s * y, s * b, s * c]);
      } else {
        this.#write([-s * y, s * a, s * b]);
        this.#write([-s * y, s * a, s * c]);
        this.#write([-s * y, s * b, s * c]);
      }
    }
  }
}
