// Fresh bits in place of the costly parts of arithmetic, and their refinement: a part on which a candidate
// is wrong gets a fact that the candidate violates, or, when there is none, its exact circuit.
import { type Bit, bitOf, FALSE, type Gates, type Word, word } from "@stagesat/circuits";
import type { Application, Operation } from "./facts.js";

/** With no more digits than this, an exact circuit is as easy as its facts. */
const MOST_EXACT_DIGITS = 12;
/** A wrong part is compared with this many of its neighbours on each side, and so many times in all. */
const NEIGHBOURS = 16;
const MOST_COMPARISONS = 8;

export interface Part extends Application {
  readonly operation: Operation;
  isExact: boolean;
  comparisons: number;
}

export class Abstraction {
  readonly #g: Gates;
  readonly #require: (bit: Bit) => void;
  readonly #parts = new Map<Operation, Map<string, Part>>();

  constructor(g: Gates, require: (bit: Bit) => void) {
    this.#g = g;
    this.#require = require;
  }

  /** A product by a constant is a few sums, and is better off exact. So is one with few open digits. */
  static suits(operands: readonly Word[]): boolean {
    return operands.every((operand) => operand.filter((bit) => bit >> 1 > 0).length > MOST_EXACT_DIGITS);
  }

  /** The same operands always get the same part. */
  partFor(operation: Operation, operands: readonly Word[], width: number): Part {
    const known = this.#parts.get(operation) ?? new Map<string, Part>();
    const key = operands.join(";");
    let part = known.get(key);
    if (!part) {
      part = { operation, operands, result: word.inputs(this.#g, width), isExact: false, comparisons: 0 };
      for (const fact of Object.values(operation.cheap)) this.#require(fact(this.#g, part));
      this.#parts.set(operation, known.set(key, part));
    }
    return part;
  }

  /** Rules out the candidate wherever it is wrong about one of these parts. It yields after each, and says if it was wrong. */
  *refine(parts: readonly Part[], holds: (bit: Bit) => boolean): Generator<boolean> {
    const g = this.#g;
    const known = (bits: Word): Word => bits.map((bit) => bitOf(holds(bit)));
    const open = parts.filter(({ isExact }) => !isExact);
    const values = open.map(({ operands, result }) => ({
      operands: operands.map(known),
      result: known(result),
    }));
    for (const [i, part] of open.entries()) {
      const { exact, lazy, together } = part.operation;
      const isRight = word.equal(g, exact(g, ...values[i].operands), values[i].result) !== FALSE;
      if (isRight) {
        yield false;
        continue;
      }
      const lemmas: Bit[] = [];
      for (let j = Math.max(i - NEIGHBOURS, 0); j < Math.min(i + NEIGHBOURS + 1, open.length); j++) {
        const other = open[j];
        if (other.operation !== part.operation || other.result.length !== part.result.length) continue;
        if (part.comparisons >= MOST_COMPARISONS || !areRelated(values[i], values[j])) continue;
        if (together(g, values[i], values[j]) !== FALSE && together(g, values[j], values[i]) !== FALSE)
          continue;
        lemmas.push(together(g, part, other), together(g, other, part));
        part.comparisons++;
      }
      const fact = Object.values(lazy).find((candidate) => candidate(g, values[i]) === FALSE);
      if (fact) lemmas.push(fact(g, part));
      part.isExact = lemmas.length === 0;
      if (part.isExact) lemmas.push(word.equal(g, exact(g, ...part.operands), part.result));
      for (const lemma of lemmas) this.#require(lemma);
      yield true;
    }
  }
}

/** The candidate gives them an operand in common. Other comparisons seldom matter. */
const areRelated = ({ operands }: Application, other: Application): boolean =>
  operands.length === 1 ||
  operands.some((x) => other.operands.some((y) => x.every((bit, i) => bit === y[i])));
