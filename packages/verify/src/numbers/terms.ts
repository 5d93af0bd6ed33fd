// Makes terms, and folds the logic that is plain to see, so that a branch which cannot be taken is never translated.
import { FLOAT64, numberToFloat, type Operator, type softfloat, type Term, TermStore } from "@stagesat/terms";

export class Terms {
  readonly store: TermStore = new TermStore();
  readonly true: Term = this.store.true;
  readonly false: Term = this.store.false;

  make(operator: Operator, ...operands: Term[]): Term {
    return this.store.make(operator, operands);
  }

  rounded(operator: Operator, mode: softfloat.RoundingMode, ...operands: Term[]): Term {
    return this.make(operator, this.store.mode(mode), ...operands);
  }

  float(value: number): Term {
    return this.store.constant(FLOAT64, numberToFloat(FLOAT64, value));
  }

  not(term: Term): Term {
    return this.store.not(term);
  }

  and(...terms: Term[]): Term {
    return this.#connect("and", this.true, terms);
  }

  or(...terms: Term[]): Term {
    return this.#connect("or", this.false, terms);
  }

  implies(condition: Term, consequence: Term): Term {
    return this.or(this.not(condition), consequence);
  }

  same(x: Term, y: Term): Term {
    return x === y ? this.true : x.id < y.id ? this.make("=", x, y) : this.make("=", y, x);
  }

  ite(condition: Term, yes: Term, no: Term): Term {
    if (condition === this.true || yes === no) return yes;
    if (condition === this.false) return no;
    if (condition.operator === "not") return this.ite(condition.operands[0], no, yes);
    if (yes === this.true || yes === condition) return this.or(condition, no);
    if (yes === this.false) return this.and(this.not(condition), no);
    if (no === this.true) return this.implies(condition, yes);
    if (no === this.false || no === condition) return this.and(condition, yes);
    return this.make("ite", condition, yes, no);
  }

  #connect(operator: "and" | "or", neutral: Term, terms: Term[]): Term {
    const absorbing = this.not(neutral);
    const kept = new Set(terms);
    kept.delete(neutral);
    const operands = [...kept];
    if (
      operands.some((term) => term === absorbing || (term.operator === "not" && kept.has(term.operands[0])))
    )
      return absorbing;
    return operands.length > 1 ? this.store.make(operator, operands) : (operands[0] ?? neutral);
  }
}
