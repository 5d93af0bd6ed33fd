// Quotients of exact values, which close them under division.
import {
  type FloatSort,
  type Rational,
  rational,
  rationalTerm,
  type Term,
  type TermStore,
} from "@stagesat/terms";
import { constant, type Exact, ExactArithmetic, extentOf, formatFor, isExactly, whole } from "./exact.js";

export interface Fraction {
  readonly above: Exact;
  /** Positive. If it is constant, it is an odd whole number. */
  readonly below: Exact;
}

const ONE = whole(1n);

export const fractionOf = (above: Exact): Fraction => ({ above, below: ONE });

export function constantFraction({ numerator, denominator }: Rational): Fraction {
  const twos = denominator & -denominator;
  return { above: constant(rational.of(numerator, twos)), below: whole(denominator / twos) };
}

const constantIn = ({ above, below }: Fraction): Rational | undefined =>
  above.kind === "constant" && below.kind === "constant"
    ? rational.divide(above.value, below.value)
    : undefined;

/** Each method throws a SortError if it would need a sort that is too wide. */
export class Fractions {
  readonly exact: ExactArithmetic;
  readonly #store: TermStore;

  constructor(store: TermStore) {
    this.exact = new ExactArithmetic(store);
    this.#store = store;
  }

  add(a: Fraction, b: Fraction): Fraction {
    const [x, y, below] = this.#overOne(a, b);
    return { above: this.exact.add(x, y), below };
  }

  multiply(a: Fraction, b: Fraction): Fraction {
    return { above: this.exact.multiply(a.above, b.above), below: this.exact.multiply(a.below, b.below) };
  }

  /** For a divisor of zero it is some number, since lemmas about products take it for one. */
  divide(a: Fraction, b: Fraction): Fraction {
    const { exact } = this;
    if (isExactly(b.above, 0n)) return fractionOf(b.above);
    const known = constantIn(b);
    if (known) return this.multiply(a, constantFraction(rational.divide(rational.ONE, known)));
    const isPositive = exact.compareWith(b.above, rational.ZERO, true);
    const signed = (x: Exact): Exact => exact.ite(isPositive, x, exact.multiply(whole(-1n), x));
    return {
      above: signed(exact.multiply(a.above, b.below)),
      below: exact.multiply(a.below, exact.orOne(signed(b.above))),
    };
  }

  ite(condition: Term, a: Fraction, b: Fraction): Fraction {
    if (a.below.kind === "constant" && b.below.kind === "constant") {
      const [x, y, below] = this.#overOne(a, b);
      return { above: this.exact.ite(condition, x, y), below };
    }
    return {
      above: this.exact.ite(condition, a.above, b.above),
      below: this.exact.ite(condition, a.below, b.below),
    };
  }

  atMost(a: Fraction, b: Fraction): Term {
    for (const [side, other] of [
      [a, b],
      [b, a],
    ]) {
      const bound = constantIn(other);
      if (bound && side.below.kind === "constant")
        return this.exact.compareWith(side.above, rational.multiply(bound, side.below.value), side !== a);
    }
    const [x, y] = this.#overOne(a, b);
    return this.exact.atMost(x, y);
  }

  floor({ above, below }: Fraction): Fraction {
    const { exact } = this;
    if (isExactly(below, 1n)) return fractionOf(exact.floor(above));
    const scale = whole(1n << BigInt(Math.max(-extentOf(below).least, 0)));
    return fractionOf(exact.divide(exact.floor(exact.multiply(scale, above)), exact.multiply(scale, below)));
  }

  /** The low bits of a whole number. */
  toBits(x: Fraction, width: number): Term {
    return this.exact.toBits(this.floor(x).above, width);
  }

  /** Rounded once. */
  toFloat(x: Fraction, format: FloatSort, mode: Term): Term {
    const [store, { exact }] = [this.#store, this];
    const known = constantIn(x);
    if (known) return rationalTerm(store, format, mode, known.numerator, known.denominator);
    let value = x.above;
    if (!isExactly(x.below, 1n)) {
      // A quotient that is not at a boundary between two results is too far from it for this precision to reach it.
      const [n, d] = [extentOf(x.above), extentOf(x.below)];
      const precision = Math.max(n.precision, d.precision + format.significandBits + 1) + 3;
      const [least, most] = [
        Math.min(n.least - d.most - precision, n.least, d.least),
        Math.max(n.most - d.least, n.most, d.most),
      ];
      const wide = formatFor({ least, most, precision }, [x.above, x.below]);
      value = exact.ofFloat(
        store.make("fp.div", [store.mode("RNE"), exact.toFloat(x.above, wide), exact.toFloat(x.below, wide)]),
      );
    }
    const rounded = exact.toFloat(value, format, mode);
    if (value.kind !== "float") return rounded;
    return store.make("ite", [store.make("fp.isZero", [value.term]), store.constant(format, 0n), rounded]);
  }

  /** The two numerators over a common denominator. */
  #overOne(a: Fraction, b: Fraction): [Exact, Exact, Exact] {
    const { exact } = this;
    let [p, q] = [a.below, b.below];
    if (p === q || (p.kind !== "constant" && q.kind !== "constant" && p.term === q.term))
      return [a.above, b.above, p];
    if (p.kind === "constant" && q.kind === "constant") {
      const common = rational.gcd(p.value.numerator, q.value.numerator);
      [p, q] = [whole(p.value.numerator / common), whole(q.value.numerator / common)];
    }
    return [exact.multiply(a.above, q), exact.multiply(b.above, p), exact.multiply(a.below, q)];
  }
}
