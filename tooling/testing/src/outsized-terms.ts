// Random terms as text, with a taste for what strains a solver: sharing, depth, wide sorts and huge literals.
// Unlike TermGenerator it builds no term, so it can write what no memory would hold.
import { type Random, randomBelow, randomItem } from "@stagesat/optimizer";
import { BOOL, bitVectorSort, type FloatSort, floatSort, MODE, type Sort } from "@stagesat/terms";

/** A constant, a parameter, a bound name or, with parameters, a function. */
export interface Name {
  readonly name: string;
  readonly sort: Sort;
  readonly parameters?: readonly Sort[];
}

const WIDTHS = [1, 3, 8, 32, 64, 65, 128, 1025, 4128, 32_768, 65_535, 65_536];
const FORMATS = [
  [2, 2],
  [3, 5],
  [8, 24],
  [8, 24],
  [11, 53],
  [11, 53],
  [15, 113],
  [32, 2],
  [2, 4096],
  [32, 4096],
];

export const times = (count: number, text: (i: number) => string, separator = " "): string =>
  Array.from({ length: count }, (_, i) => text(i)).join(separator);

export class OutsizedTerms {
  /** The few sorts of one script, so that its terms can meet. */
  readonly sorts: readonly Sort[];
  readonly #random: Random;
  readonly #floats: readonly FloatSort[];
  readonly #vectors: readonly Sort[];

  constructor(random: Random) {
    this.#random = random;
    this.#floats = [0, 1].map(() => floatSort(...(randomItem(random, FORMATS) as [number, number])));
    this.#vectors = [0, 1].map(() => bitVectorSort(randomItem(random, WIDTHS)));
    this.sorts = [BOOL, MODE, ...this.#floats, ...this.#vectors];
  }

  /** Half the time a handful, and otherwise anything up to the most, evenly on a logarithmic scale. */
  size(most: number): number {
    return Math.ceil((this.#random() < 0.5 ? Math.min(most, 6) : most) ** this.#random());
  }

  /** A closed term. Its numbers may be past a limit. */
  literal(sort: Sort): string {
    if (sort.kind === "bool") return this.#word("true false");
    if (sort.kind === "mode") return this.#word("RNE RNE RNA RTP RTN roundTowardZero");
    if (sort.kind !== "float") {
      const small = (): string => `(_ bv${this.#digits(20_000)} ${sort.width})`;
      return this.#either(
        small,
        small,
        () => `(bvnot ${small()})`,
        () => `#b${this.#word("0 1").repeat(sort.width)}`,
      );
    }
    const format = `${sort.exponentBits} ${sort.significandBits}`;
    return this.#either(
      () => `(_ ${this.#word("+zero -zero +oo -oo NaN")} ${format})`,
      () => `((_ to_fp ${format}) ${this.literal(bitVectorSort(sort.width))})`,
      () => `((_ to_fp ${format}) ${this.literal(MODE)} ${this.#word("1 -1 2.0 0.5")})`,
      () => `((_ to_fp ${format}) ${this.literal(MODE)} ${this.#number()})`,
      () => `((_ to_fp ${format}) RNE ${this.#number()} (${this.#word("+ -")} ${this.size(110_000)}))`,
    );
  }

  term(sort: Sort, names: readonly Name[], depth: number): string {
    const random = this.#random;
    const fitting = names.filter((name) => name.sort === sort && (depth > 0 || !name.parameters));
    const below = (other: Sort = sort): string => this.term(other, names, randomBelow(random, depth));
    if (depth === 0 || random() < (fitting.at(-1)?.parameters ? 0.5 : 0.1)) {
      if (fitting.length === 0 || random() < 0.2) return this.literal(sort);
      const { name, parameters } = randomItem(random, fitting.slice(-3));
      return parameters ? `(${name} ${parameters.map((parameter) => below(parameter)).join(" ")})` : name;
    }
    if (depth > 1 && random() < 0.5) {
      // Each link can use the one before it many times, so the tree is vast and the graph is not.
      const [link, length] = [this.step(sort, "s", names), this.size(3000)];
      const links = Math.min(length, Math.ceil(200_000 / link.length));
      return `(let ((s ${below()})) ${`(let ((s ${link})) `.repeat(links)}s${")".repeat(links + 1)}`;
    }
    return this.#application(sort, (other) =>
      random() < 0.5 ? this.term(other, names, depth - 1) : below(other),
    );
  }

  /** A small term over a name of the same sort. */
  step(sort: Sort, name: string, names: readonly Name[]): string {
    const operand = (other: Sort): string =>
      other === sort && this.#random() < 0.7 ? name : this.term(other, names, 0);
    return this.#application(sort, (other) =>
      this.#random() < 0.4 ? this.#application(other, operand) : operand(other),
    );
  }

  #word(words: string): string {
    return randomItem(this.#random, words.split(" "));
  }

  #either(...choices: (() => string)[]): string {
    return randomItem(this.#random, choices)();
  }

  #digits(most: number): string {
    return randomBelow(this.#random, 10) + this.#word("0 3 9").repeat(this.size(most) - 1);
  }

  #number(): string {
    const squarings = this.size(20);
    return this.#either(
      () => `${this.#digits(110_000)}.${this.#digits(110_000)}`,
      () => `1.5e${this.#word("+ -")}${this.size(110_000)}`,
      () => `(${this.#word("+ - * /")} ${times(1 + this.size(30), () => this.#digits(2000))})`,
      () => `(let ((r 1.1)) ${"(let ((r (* r r))) ".repeat(squarings)}r${")".repeat(squarings + 1)}`,
    );
  }

  #application(sort: Sort, operand: (sort: Sort) => string): string {
    const random = this.#random;
    const [float, vector] = [randomItem(random, this.#floats), randomItem(random, this.#vectors)];
    const apply =
      (symbols: string, ...sorts: Sort[]) =>
      (): string =>
        indexed(this.#word(symbols), ...sorts)();
    const indexed =
      (head: string, ...sorts: Sort[]) =>
      (): string =>
        `(${head} ${sorts.map((each) => operand(each)).join(" ")})`;
    const many = (symbols: string, each: Sort) => (): string => {
      const texts = [operand(each), operand(each)];
      const count = Math.min(1 + this.size(1200), 2 + Math.floor(20_000 / texts.join().length));
      return `(${this.#word(symbols)} ${times(count, (i) => texts[i % 2])})`;
    };
    const choice = apply("ite", BOOL, sort, sort);
    if (sort.kind === "mode") return choice();
    if (sort.kind === "bool") {
      return this.#either(
        choice,
        apply("not", BOOL),
        many("and or => xor", BOOL),
        many("= distinct", randomItem(random, this.sorts)),
        many("fp.eq fp.lt fp.leq fp.gt fp.geq", float),
        apply(
          "fp.isNaN fp.isZero fp.isNormal fp.isSubnormal fp.isInfinite fp.isNegative fp.isPositive",
          float,
        ),
        apply("bvult bvule bvsgt bvsge bvuaddo bvssubo bvumulo bvsmulo bvsdivo", vector, vector),
      );
    }
    if (sort.kind === "float") {
      const format = `${sort.exponentBits} ${sort.significandBits}`;
      return this.#either(
        choice,
        apply("fp.neg fp.abs", sort),
        apply("fp.add fp.sub fp.mul fp.div", MODE, sort, sort),
        apply("fp.sqrt fp.roundToIntegral", MODE, sort),
        apply("fp.fma", MODE, sort, sort, sort),
        apply("fp.rem fp.min fp.max", sort, sort),
        indexed(`(_ to_fp ${format})`, MODE, float),
        indexed(`(_ ${this.#word("to_fp to_fp_unsigned")} ${format})`, MODE, vector),
        indexed(`(_ to_fp ${format})`, bitVectorSort(sort.width)),
      );
    }
    const resized = (text: string, { width }: Sort): string =>
      width >= sort.width
        ? `((_ extract ${width - 1} ${width - sort.width}) ${text})`
        : `((_ ${this.#word("zero_extend sign_extend")} ${sort.width - width}) ${text})`;
    return this.#either(
      choice,
      apply("bvnot bvneg", sort),
      many("bvadd bvsub bvmul bvand bvor bvxor", sort),
      apply("bvmul bvudiv bvurem bvsdiv bvsrem bvsmod bvshl bvlshr bvashr bvnand", sort, sort),
      indexed(`(_ ${this.#word("rotate_left rotate_right")} ${this.size(1e15)})`, sort),
      indexed(`(_ ${this.#word("fp.to_ubv fp.to_sbv")} ${sort.width})`, MODE, float),
      () => `((_ repeat ${sort.width}) ${apply("bvredor bvredand", vector)()})`,
      () => resized(operand(vector), vector),
      () => resized(apply("fp.to_ieee_bv", float)(), float),
    );
  }
}
