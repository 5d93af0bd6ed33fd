// A circuit as a graph of gates. Equal gates are one node (structural hashing), and a gate whose result
// follows from its inputs' names is never made, so a circuit over constants computes its own result.

/** Twice a node's number, plus one if it is negated. */
export type Bit = number;

export const FALSE: Bit = 0;
export const TRUE: Bit = 1;

export const not = (bit: Bit): Bit => bit ^ 1;
export const bitOf = (holds: boolean): Bit => (holds ? TRUE : FALSE);

export const INPUT = 0;
export const AND = 1;
/** Of two or three inputs. */
export const XOR = 2;
export const ITE = 3;
const MAJORITY = 4;

/** A node is its kind and three inputs, of which those that it lacks are FALSE. */
export const NODE_LENGTH = 4;

export class CircuitTooLarge extends Error {
  override readonly name = "CircuitTooLarge";
}

function hashOf(kind: number, a: Bit, b: Bit, c: Bit): number {
  const mixed = Math.imul(a, 0x9e3779b1) ^ Math.imul(b + kind, 0x85ebca6b) ^ Math.imul(c, 0xc2b2ae35);
  return mixed ^ (mixed >>> 15);
}

export class Gates {
  /** For readers of the circuit. Node 0 is the constant, and every node comes after its inputs. */
  nodes: Int32Array = new Int32Array(1024 * NODE_LENGTH);
  /** How many gates read each node, counted no further than two. */
  readers: Uint8Array = new Uint8Array(1024);
  size = 1;
  readonly inputs: Bit[] = [];
  /** Open addressing, at most half full. */
  #table = new Int32Array(2048);
  readonly #mostNodes: number;

  /** Past that many nodes, making another throws CircuitTooLarge. */
  constructor(mostNodes: number = 2 ** 27) {
    this.#mostNodes = mostNodes;
  }

  input(): Bit {
    const bit = 2 * this.#append(INPUT, FALSE, FALSE, FALSE);
    this.inputs.push(bit);
    return bit;
  }

  and(a: Bit, b: Bit): Bit {
    if (a > b) return this.and(b, a);
    if (a === FALSE || a === not(b)) return FALSE;
    return a === TRUE || a === b ? b : this.#gate(AND, a, b, FALSE);
  }

  or(a: Bit, b: Bit): Bit {
    return not(this.and(not(a), not(b)));
  }

  implies(a: Bit, b: Bit): Bit {
    return this.or(not(a), b);
  }

  all(...bits: Bit[]): Bit {
    return this.every(bits);
  }

  any(...bits: Bit[]): Bit {
    return this.some(bits);
  }

  every(bits: readonly Bit[]): Bit {
    if (bits.includes(FALSE)) return FALSE;
    return bits.reduce((before, bit) => this.and(before, bit), TRUE);
  }

  some(bits: readonly Bit[]): Bit {
    return not(this.every(bits.map(not)));
  }

  xor(first: Bit, second: Bit, third: Bit = FALSE): Bit {
    const negated = (first ^ second ^ third) & 1;
    const [x, y, z] = [first & ~1, second & ~1, third & ~1];
    const a = Math.min(x, y, z);
    const c = Math.max(x, y, z);
    const b = x + y + z - a - c;
    if (a === b) return c ^ negated;
    if (b === c) return a ^ negated;
    return this.#gate(XOR, c, b, a) ^ negated;
  }

  iff(a: Bit, b: Bit): Bit {
    return not(this.xor(a, b));
  }

  ite(condition: Bit, a: Bit, b: Bit): Bit {
    if (condition & 1) return this.ite(not(condition), b, a);
    if (condition === FALSE || a === b) return b;
    if (a === TRUE || a === condition) return this.or(condition, b);
    if (a === FALSE || a === not(condition)) return this.and(not(condition), b);
    if (b === TRUE || b === not(condition)) return this.or(not(condition), a);
    if (b === FALSE || b === condition) return this.and(condition, a);
    if (a === not(b)) return this.xor(condition, b);
    const negated = a & 1;
    return this.#gate(ITE, condition, a ^ negated, b ^ negated) ^ negated;
  }

  /** True when at least two are: the carry of a sum, and a step of a comparison. */
  majority(x: Bit, y: Bit, z: Bit): Bit {
    const a = Math.min(x, y, z);
    const c = Math.max(x, y, z);
    const b = x + y + z - a - c;
    if (a === b || b === c) return b;
    if (a === not(b)) return c;
    if (b === not(c)) return a;
    if (a === FALSE) return this.and(b, c);
    if (a === TRUE) return this.or(b, c);
    const negated = a & 1;
    return this.#gate(MAJORITY, a ^ negated, b ^ negated, c ^ negated) ^ negated;
  }

  #gate(kind: number, a: Bit, b: Bit, c: Bit): Bit {
    if (2 * this.size >= this.#table.length) this.#rehash();
    const slot = this.#slotOf(kind, a, b, c);
    this.#table[slot] ||= this.#append(kind, a, b, c);
    return 2 * this.#table[slot];
  }

  #slotOf(kind: number, a: Bit, b: Bit, c: Bit): number {
    const [nodes, table] = [this.nodes, this.#table];
    const mask = table.length - 1;
    for (let slot = hashOf(kind, a, b, c) & mask; ; slot = (slot + 1) & mask) {
      const at = table[slot] * NODE_LENGTH;
      if (
        at === 0 ||
        (nodes[at + 1] === a && nodes[at + 2] === b && nodes[at + 3] === c && nodes[at] === kind)
      )
        return slot;
    }
  }

  #rehash(): void {
    const { nodes } = this;
    this.#table = new Int32Array(2 ** Math.ceil(Math.log2(4 * this.size)));
    for (let node = 1, at = NODE_LENGTH; node < this.size; node++, at += NODE_LENGTH)
      if (nodes[at] !== INPUT)
        this.#table[this.#slotOf(nodes[at], nodes[at + 1], nodes[at + 2], nodes[at + 3])] = node;
  }

  #append(kind: number, a: Bit, b: Bit, c: Bit): number {
    if (this.size >= this.#mostNodes)
      throw new CircuitTooLarge(`a circuit is limited to ${this.#mostNodes} gates`);
    if (this.size === this.readers.length) {
      const { nodes, readers } = this;
      this.nodes = new Int32Array(2 * nodes.length);
      this.nodes.set(nodes);
      this.readers = new Uint8Array(2 * readers.length);
      this.readers.set(readers);
    }
    const { nodes, readers } = this;
    const at = this.size * NODE_LENGTH;
    nodes[at] = kind;
    nodes[at + 1] = a;
    nodes[at + 2] = b;
    nodes[at + 3] = c;
    if (readers[a >> 1] < 2) readers[a >> 1]++;
    if (readers[b >> 1] < 2) readers[b >> 1]++;
    if (readers[c >> 1] < 2) readers[c >> 1]++;
    return this.size++;
  }
}

/** The value of every bit, when the inputs among these bits are true and all other inputs are false. */
export function simulate({ nodes, size }: Gates, trueBits: Iterable<Bit>): (bit: Bit) => boolean {
  const values = new Uint8Array(size);
  const read = (bit: Bit): number => values[bit >> 1] ^ (bit & 1);
  for (const bit of trueBits) if (bit > TRUE) values[bit >> 1] = 1 ^ (bit & 1);
  for (let node = 1, at = NODE_LENGTH; node < size; node++, at += NODE_LENGTH) {
    const kind = nodes[at];
    const a = read(nodes[at + 1]);
    const b = read(nodes[at + 2]);
    const c = read(nodes[at + 3]);
    if (kind === AND) values[node] = a & b;
    else if (kind === XOR) values[node] = a ^ b ^ c;
    else if (kind === ITE) values[node] = a ? b : c;
    else if (kind === MAJORITY) values[node] = (a + b + c) >> 1;
  }
  return (bit) => read(bit) === 1;
}
