// From an S-expression to a sorted term, with a stack of its own in place of recursion.
import { type Checkpoint, SortError, type Term, type TermStore } from "@stagesat/terms";
import { Fault } from "./errors.js";
import {
  type Atom,
  describe,
  type Expression,
  expectAtom,
  expectPairs,
  isWord,
  type List,
} from "./expression.js";
import { LIMITS } from "./limits.js";
import { type Macro, MacroBuilder } from "./macros.js";
import { asSort, bitsIn } from "./rationals.js";
import { isTerm, type Meaning, type Scope, type Value } from "./scope.js";
import { INT, readSort } from "./sorts.js";
import {
  applyBuiltIn,
  builtInAtom,
  expectTerm,
  indexedConstant,
  readIndexed,
  refuseIfLacking,
} from "./theory.js";

export interface Label {
  readonly name: Atom;
  readonly term: Term;
}

/** Something to do once the `count` values before it are ready. */
interface Continuation {
  readonly type: "continuation";
  readonly at: List;
  readonly count: number;
  readonly run: (values: Value[]) => Value | undefined;
}

/** Above any number that binary64 needs. */
const LONG_BITS = 4096;

const BINDERS = new Set(["forall", "exists", "lambda", "match"]);

/** Reads the terms of one command. */
export class Elaborator {
  /** What `:named` asked for. The command adds these to the scope once it has succeeded. */
  readonly labels: Label[] = [];
  readonly #store: TermStore;
  readonly #scope: Scope;
  readonly #checkpoint?: Checkpoint;
  /** For each bound name, its values from the outermost binding to the innermost. */
  readonly #bound = new Map<string, Value[]>();
  readonly #tasks: (Expression | Continuation)[] = [];
  /** Present while the body of a function with parameters is read. */
  #definition?: MacroBuilder;

  constructor(store: TermStore, scope: Scope, checkpoint?: Checkpoint) {
    this.#store = store;
    this.#scope = scope;
    this.#checkpoint = checkpoint;
  }

  bind(name: string, value: Value): void {
    if (!this.#bound.get(name)?.push(value)) this.#bound.set(name, [value]);
  }

  /** From here on, uses of functions are noted in the builder and not expanded. */
  beginMacro(parameters: readonly Term[]): MacroBuilder {
    this.#definition = new MacroBuilder(this.#store, parameters);
    return this.#definition;
  }

  read(root: Expression): Value {
    return this.#store.watched(this.#checkBudget, () => this.#read(root));
  }

  #read(root: Expression): Value {
    const values: Value[] = [];
    for (let task: Expression | Continuation | undefined = root; task; task = this.#tasks.pop()) {
      try {
        this.#checkBudget();
        let value: Value | undefined;
        if (task.type === "continuation") value = task.run(values.splice(values.length - task.count));
        else value = task.type === "list" ? this.#readList(task) : this.#readAtom(task);
        if (value) values.push(value);
      } catch (error) {
        if (!(error instanceof SortError)) throw error;
        throw new Fault(error.message, task.type === "continuation" ? task.at : task);
      }
    }
    return values[0];
  }

  readonly #checkBudget: Checkpoint = (steps) => {
    this.#checkpoint?.(steps);
    if (this.#store.weight + this.#scope.weightOfNumbers > LIMITS.terms)
      throw new SortError(`the script is beyond the limit of ${LIMITS.terms} terms`);
  };

  /** Counts a value that a literal or a built-in symbol gave. Numbers are no terms, but a long one costs as much as many. */
  readonly #count = (value: Value): Value => {
    const bits = isTerm(value) ? value.sort.width : bitsIn(value);
    if (bits < LONG_BITS) return value;
    if (!isTerm(value)) this.#scope.weightOfNumbers += bits >> 10;
    this.#checkBudget(bits >> 6);
    return value;
  };

  /** Schedules the expressions to be read, in order, and then the continuation. */
  #after(expressions: readonly Expression[], at: List, run: Continuation["run"]): undefined {
    this.#tasks.push({ type: "continuation", at, count: expressions.length, run });
    for (let i = expressions.length - 1; i >= 0; i--) this.#tasks.push(expressions[i]);
  }

  #meaningOf(symbol: Atom): Exclude<Meaning, { kind: "refused" }> | undefined {
    const value = this.#bound.get(symbol.value)?.at(-1);
    const meaning: Meaning | undefined = value
      ? { kind: "value", value }
      : this.#scope.functions.get(symbol.value);
    if (meaning?.kind === "refused") throw new Fault(meaning.reason, symbol, true);
    return meaning;
  }

  #readAtom(atom: Atom): Value {
    const meaning = atom.type === "symbol" ? this.#meaningOf(atom) : undefined;
    if (meaning?.kind === "macro") throw new Fault(`${describe(atom)} needs arguments`, atom);
    return meaning?.value ?? this.#count(builtInAtom(this.#store, atom));
  }

  #readList(list: List): Value | undefined {
    const head = list.items[0];
    const rest = list.items.slice(1);
    if (!head) throw new Fault("expected a term, but found ()", list);
    if (head.type === "list") return this.#readIndexedApplication(list, head, rest);
    expectAtom(head, "symbol", "a function");
    if (head.text === "_") return this.#count(indexedConstant(this.#store, list));
    if (head.text === "let") return this.#readLet(list);
    if (head.text === "!") return this.#readAnnotation(list);
    if (head.text === "as") return this.#readQualified(list);
    if (BINDERS.has(head.text)) refuseIfLacking(head);
    // Some tools write a constant as an application with no arguments.
    if (rest.length === 0) return this.#readAtom(head);
    const meaning = this.#meaningOf(head);
    if (meaning?.kind === "macro")
      return this.#after(rest, list, (values) => this.#expand(head, meaning.macro, values, list));
    return this.#after(rest, list, (values) => {
      try {
        return applyBuiltIn(this.#store, head, [], values, list, this.#count);
      } catch (error) {
        // A constant may share its name with a theory's function; otherwise it is being misused.
        throw meaning && error instanceof Fault
          ? new Fault(`${describe(head)} takes no arguments`, head)
          : error;
      }
    });
  }

  #readIndexedApplication(list: List, head: List, operands: Expression[]): undefined {
    const [first, second] = head.items;
    if (isWord(first, "as") && second?.type === "symbol") refuseIfLacking(second);
    if (!isWord(first, "_")) throw new Fault("expected a function, but found a list", head);
    const { symbol, indices } = readIndexed(head);
    return this.#after(operands, list, (values) =>
      applyBuiltIn(this.#store, symbol, indices, values, list, this.#count),
    );
  }

  #readLet(list: List): undefined {
    if (list.items.length !== 3) throw new Fault("expected (let ((name term)...) body)", list);
    const pairs = expectPairs(list.items[1], "(name term)");
    const definitions = pairs.map(([, definition]) => definition);
    return this.#after(definitions, list, (values) => {
      for (const [i, [name]] of pairs.entries()) this.bind(name.value, values[i]);
      return this.#after([list.items[2]], list, ([body]) => {
        for (const [name] of pairs) this.#bound.get(name.value)?.pop();
        return body;
      });
    });
  }

  #readAnnotation(list: List): undefined {
    const [, body, ...attributes] = list.items;
    if (attributes[0]?.type !== "keyword") throw new Fault("expected (! term :attribute ...)", list);
    return this.#after([body], list, ([value]) => {
      for (const [i, attribute] of attributes.entries()) {
        if (attribute.type !== "keyword" || attribute.value !== ":named") continue;
        const name = expectAtom(attributes[i + 1] ?? attribute, "symbol", "a name after :named");
        this.labels.push({ name, term: expectTerm(value, body) });
      }
      return value;
    });
  }

  #readQualified(list: List): undefined {
    if (list.items.length !== 3) throw new Fault("expected (as name sort)", list);
    const sort = readSort(this.#scope, list.items[2]);
    return this.#after([list.items[1]], list, ([value]) => {
      if (!isTerm(value)) return asSort(value, sort === INT);
      if (value.sort === sort) return value;
      throw new Fault(`expected ${sort.name}, not ${value.sort.name}`, list);
    });
  }

  #expand(name: Atom, macro: Macro, values: Value[], at: List): Term {
    const { parameters } = macro;
    if (values.length !== parameters.length) {
      throw new Fault(`${describe(name)} takes ${parameters.length} arguments, not ${values.length}`, at);
    }
    const operands = parameters.map((parameter, i) => {
      const actual = expectTerm(values[i], at.items[i + 1]);
      if (actual.sort === parameter.sort) return actual;
      const reason = `argument ${i + 1} of ${describe(name)} must be ${parameter.sort.name}, not ${actual.sort.name}`;
      throw new Fault(reason, at.items[i + 1]);
    });
    return (
      this.#definition?.call(macro, operands) ??
      this.#scope.expander.expand(this.#store, { macro, operands }, this.#checkBudget)
    );
  }
}
