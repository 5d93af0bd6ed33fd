// Makes terms, and folds what is plain at once. Most of what a reduction writes out is of that kind.
import { BOOL, isConstant, numberIn, type Term, type TermStore } from "@stagesat/terms";

const isLiteral = (term: Term): boolean =>
  isConstant(term) || term.operator === "number" || numberIn(term) !== undefined;

export class Logic {
  readonly store: TermStore;

  constructor(store: TermStore) {
    this.store = store;
  }

  not(formula: Term): Term {
    return this.store.not(formula);
  }

  and(formulas: readonly Term[]): Term {
    return this.#junction("and", this.store.false, formulas);
  }

  or(formulas: readonly Term[]): Term {
    return this.#junction("or", this.store.true, formulas);
  }

  implies(premise: Term, conclusion: Term): Term {
    return this.or([this.not(premise), conclusion]);
  }

  ite(condition: Term, then: Term, otherwise: Term): Term {
    const { store } = this;
    if (then === otherwise || condition === store.true) return then;
    if (condition === store.false) return otherwise;
    if (then.sort === BOOL && isConstant(then))
      return then === store.true
        ? this.or([condition, otherwise])
        : this.and([this.not(condition), otherwise]);
    if (then.sort === BOOL && isConstant(otherwise))
      return otherwise === store.true ? this.implies(condition, then) : this.and([condition, then]);
    return store.make("ite", [condition, then, otherwise]);
  }

  equal(a: Term, b: Term): Term {
    const { store } = this;
    if (a === b) return store.true;
    // A number is always in lowest terms by now.
    if (isLiteral(a) && isLiteral(b)) return store.false;
    const [x, y] = isConstant(a) || (!isConstant(b) && a.id < b.id) ? [a, b] : [b, a];
    if (x.sort === BOOL && isConstant(x)) return x === store.true ? y : this.not(y);
    return store.make("=", [x, y]);
  }

  /** The same application over other operands. */
  rebuild(term: Term, operands: readonly Term[]): Term {
    const [x, y, z] = operands;
    switch (term.operator) {
      case "not":
        return this.not(x);
      case "and":
        return this.and(operands);
      case "or":
        return this.or(operands);
      case "ite":
        return this.ite(x, y, z);
      case "=":
        return this.equal(x, y);
      default:
        return this.store.rebuild(term, operands);
    }
  }

  #junction(operator: "and" | "or", decisive: Term, formulas: readonly Term[]): Term {
    if (formulas.includes(decisive)) return decisive;
    const open = [...new Set(formulas)].filter((formula) => !isConstant(formula));
    return open.length > 1 ? this.store.make(operator, open) : (open[0] ?? this.not(decisive));
  }
}
