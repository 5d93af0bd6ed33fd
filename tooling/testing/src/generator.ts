// Random well-sorted SMT-LIB terms, over every operator. Each comes as text and as a term, so that
// an oracle reads the operator that was drawn, and not what we expand it to.
import { type Random, randomBelow, randomItem } from "@stagesat/optimizer";
import { printValue } from "@stagesat/smtlib";
import {
  applySymbol,
  BOOL,
  bitVectorSort,
  type FloatSort,
  MODE,
  type Sort,
  type Term,
  TermStore,
} from "@stagesat/terms";
import { randomValue } from "./values.js";

export interface Sample {
  readonly term: Term;
  readonly text: string;
}

export interface Vocabulary {
  readonly floats: readonly FloatSort[];
  readonly widths: readonly number[];
  /** The variables of each sort; 2 by default. */
  readonly variables?: number;
  /** Restricts the symbols that are drawn. */
  readonly symbols?: RegExp;
}

type Production = [symbols: string, operands: Sort[], indices?: number[]];

export class TermGenerator {
  readonly store: TermStore = new TermStore();
  readonly variables: Term[] = [];
  readonly #random: Random;
  readonly #vocabulary: Vocabulary;
  readonly #drawn: Sample[] = [];

  constructor(random: Random, vocabulary: Vocabulary) {
    this.#random = random;
    this.#vocabulary = vocabulary;
  }

  anySort(): Sort {
    const { floats, widths } = this.#vocabulary;
    return randomItem(this.#random, [BOOL, ...floats, ...floats, ...widths.map(bitVectorSort)]);
  }

  sample(sort: Sort, depth: number): Sample {
    const random = this.#random;
    const reusable = this.#drawn.filter(({ term }) => term.sort === sort);
    if (reusable.length > 0 && random() < 0.15) return randomItem(random, reusable);
    const choices = this.#productions(sort).flatMap(([symbols, ...rest]) =>
      symbols
        .split(" ")
        .flatMap((symbol) =>
          this.#vocabulary.symbols?.test(symbol) === false ? [] : [[symbol, ...rest] as Production],
        ),
    );
    if (depth === 0 || choices.length === 0 || (sort === MODE && random() < 0.9)) return this.#leaf(sort);
    const [symbol, sorts, indices = []] = randomItem(random, choices);
    const operands = sorts.map((operand) =>
      this.sample(operand, random() < 0.6 ? depth - 1 : randomBelow(random, depth)),
    );
    const head = indices.length > 0 ? `(_ ${symbol} ${indices.join(" ")})` : symbol;
    const term = applySymbol(
      this.store,
      symbol,
      operands.map((operand) => operand.term),
      indices,
    );
    const sample = { term, text: `(${head} ${operands.map((operand) => operand.text).join(" ")})` };
    if (sample.text.length < 500) this.#drawn.push(sample);
    return sample;
  }

  #leaf(sort: Sort): Sample {
    const random = this.#random;
    if (random() < (sort === MODE ? 0.8 : 0.3)) {
      const value = sort === MODE && random() < 0.3 ? 0n : randomValue(random, sort);
      return { term: this.store.constant(sort, value), text: printValue(sort, value) };
    }
    const known = this.variables.filter((variable) => variable.sort === sort);
    let term = known[randomBelow(random, this.#vocabulary.variables ?? 2)];
    if (!term) {
      term = this.store.variable(`v${this.variables.length}`, sort);
      this.variables.push(term);
    }
    return { term, text: term.name };
  }

  #productions(sort: Sort): Production[] {
    const random = this.#random;
    const { floats, widths } = this.#vocabulary;
    const float = randomItem(random, floats);
    const bits = widths.length > 0 ? bitVectorSort(randomItem(random, widths)) : undefined;
    const only = (condition: unknown, make: () => Production[]): Production[] => (condition ? make() : []);
    const ite: Production = ["ite", [BOOL, sort, sort]];
    if (sort.kind === "mode") return [ite];
    if (sort.kind === "bool") {
      const any = random() < 0.1 ? MODE : this.anySort();
      return [
        ite,
        ["not not", [BOOL]],
        ["and or and or => xor", [BOOL, BOOL]],
        ["= = distinct", [any, any]],
        ["fp.eq fp.leq fp.lt fp.geq fp.gt fp.leq fp.lt", [float, float]],
        ["fp.isNormal fp.isSubnormal fp.isZero fp.isInfinite fp.isNaN fp.isNegative fp.isPositive", [float]],
        ...only(bits, () => [
          ["bvult bvule bvugt bvuge bvslt bvsle bvsgt bvsge", [bits as Sort, bits as Sort]],
          [
            randomItem(random, "bvuaddo bvsaddo bvusubo bvssubo bvumulo bvsmulo bvsdivo".split(" ")),
            [bits as Sort, bits as Sort],
          ],
        ]),
      ];
    }
    if (sort.kind === "float") {
      const indices = [sort.exponentBits, sort.significandBits];
      return [
        ite,
        ["fp.abs fp.neg", [sort]],
        ["fp.add fp.sub fp.mul fp.div fp.add fp.mul", [MODE, sort, sort]],
        ["fp.fma", [MODE, sort, sort, sort]],
        ["fp.sqrt fp.roundToIntegral", [MODE, sort]],
        ["fp.rem fp.min fp.max", [sort, sort]],
        ["to_fp", [MODE, float], indices],
        ...only(bits, () => [
          ["to_fp to_fp_unsigned", [MODE, bits as Sort], indices],
          ["to_fp", [bitVectorSort(sort.width)], indices],
        ]),
      ];
    }
    const { width } = sort;
    const source = floats.find((format) => format.width === width);
    const cut = 1 + randomBelow(random, width - 1);
    const wider = Math.max(width, bits?.width ?? 0);
    const low = randomBelow(random, wider - width + 1);
    return [
      ite,
      ["bvnot bvneg", [sort]],
      ["bvand bvor bvxor bvnand bvnor bvxnor bvadd bvsub bvmul bvshl bvlshr bvashr", [sort, sort]],
      ["bvudiv bvurem bvsdiv bvsrem bvsmod", [sort, sort]],
      ["rotate_left rotate_right", [sort], [randomBelow(random, 2 * width)]],
      ["fp.to_ubv fp.to_sbv fp.to_ubv fp.to_sbv", [MODE, float], [width]],
      ["extract", [bitVectorSort(wider)], [low + width - 1, low]],
      ...only(source, () => [["fp.to_ieee_bv", [source as Sort]]]),
      ...only(width === 1, () => [["bvcomp", [bits as Sort, bits as Sort]]]),
      ...only(width % 2 === 0, () => [["repeat", [bitVectorSort(width / 2)], [2]]]),
      ...only(width > 1, () => [
        ["concat", [bitVectorSort(cut), bitVectorSort(width - cut)]],
        ["zero_extend sign_extend", [bitVectorSort(cut)], [width - cut]],
      ]),
    ];
  }
}
