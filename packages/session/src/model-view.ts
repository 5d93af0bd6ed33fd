// The values of terms under one model, and their text. A client may ask for hundreds, one at a time, so work is shared.
import { type ClosurePrinter, printTerm, printValue } from "@stagesat/smtlib";
import {
  type ArraySort,
  type Checkpoint,
  call,
  evaluator,
  firstValueOf,
  History,
  type Interpreter,
  interpreter,
  type LooseVariables,
  looseVariables,
  type Model,
  quoter,
  type Sort,
  type Table,
  type Term,
  type TermStore,
  type Value,
} from "@stagesat/terms";
import { withoutCalls } from "./applications.js";

export class ModelView {
  readonly model: Model;
  /** That of the command at hand. */
  checkpoint?: Checkpoint;
  readonly #store: TermStore;
  readonly #plain: Interpreter;
  readonly #full: Interpreter;
  readonly #looseIn: LooseVariables;

  constructor(store: TermStore, model: Model, checkpoint?: Checkpoint) {
    const passOn: Checkpoint = (steps) => this.checkpoint?.(steps);
    this.model = model;
    this.checkpoint = checkpoint;
    this.#store = store;
    this.#plain = evaluator(model, { checkpoint: passOn });
    this.#full = interpreter(model, passOn);
    this.#looseIn = looseVariables(passOn);
  }

  /** Undefined if it hangs on a quantifier that was not checked. */
  evaluate(term: Term): Value | undefined {
    return (this.#store.hasTheories ? this.#full : this.#plain)(term);
  }

  ofVariable(variable: Term): Value {
    return this.evaluate(variable) ?? firstValueOf(variable.sort);
  }

  textOf(sort: Sort, value: Value): string {
    return printValue(sort, value, this.#printClosure);
  }

  /** The body of a `define-fun`, over parameters with these names. */
  bodyOf(sort: ArraySort, { entries, rest }: Table, names: readonly string[]): string {
    let text =
      "element" in rest
        ? this.textOf(sort.element, rest.element)
        : this.#appliedText(sort, { entries: History.empty(), rest }, names);
    for (const { indices, element } of entries.toMap().values()) {
      const tests = indices.map((index, i) => `(= ${names[i]} ${this.textOf(sort.indices[i], index)})`);
      text = `(ite ${tests.length > 1 ? `(and ${tests.join(" ")})` : tests[0]} ${this.textOf(sort.element, element)} ${text})`;
    }
    return text;
  }

  #quoted(sort: ArraySort, table: Table): Term {
    const term = quoter(this.#store, this.#full, this.#looseIn).value(sort, table);
    if (!term) throw new RangeError("a function in the model calls too many others to be written out");
    return term;
  }

  readonly #printClosure: ClosurePrinter = (sort, table) => printTerm(this.#quoted(sort, table));

  #appliedText(sort: ArraySort, table: Table, names: readonly string[]): string {
    const parameters = names.map((name, i) => this.#store.variable(name, sort.indices[i]));
    const applied = call(this.#store, "select", this.#quoted(sort, table), parameters);
    return printTerm(withoutCalls(this.#store, applied, this.#looseIn));
  }
}
