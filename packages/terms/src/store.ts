// Makes terms. It checks sorts, folds constants exactly, and shares equal terms (hash-consing).
import { canonical, ROUNDING_MODES, type RoundingMode } from "@stagesat/softfloat";
import { OPERATORS, type Operator } from "./operators.js";
import { checkSignature } from "./signature.js";
import { BOOL, MODE, type Sort } from "./sort.js";
import { isConstant, type Term } from "./term.js";

const NONE: readonly never[] = [];

export class TermStore {
  readonly #known = new Map<string, Term>();
  #nextId = 0;

  readonly false: Term = this.constant(BOOL, 0n);
  readonly true: Term = this.constant(BOOL, 1n);

  /** The number of terms made so far. */
  get size(): number {
    return this.#nextId;
  }

  /** A new variable, distinct from every other even if its name is not. */
  variable(name: string, sort: Sort): Term {
    return this.#create("variable", sort, NONE, NONE, 0n, name);
  }

  constant(sort: Sort, bits: bigint): Term {
    const wrapped = BigInt.asUintN(sort.width, bits);
    const value = sort.kind === "float" ? canonical(sort, wrapped) : wrapped;
    const key = sort.name + value.toString(32);
    return this.#known.get(key) ?? this.#remember(key, this.#create("constant", sort, NONE, NONE, value, ""));
  }

  bool(value: boolean): Term {
    return value ? this.true : this.false;
  }

  mode(mode: RoundingMode): Term {
    return this.constant(MODE, BigInt(ROUNDING_MODES.indexOf(mode)));
  }

  /** Applies a primitive operator. Operands of the wrong sorts throw a SortError. */
  make(operator: Operator, operands: readonly Term[], indices: readonly number[] = NONE): Term {
    let key: string = indices.length === 0 ? operator : `${operator}_${indices}`;
    for (let i = 0; i < operands.length; i++) key += ` ${operands[i].id}`;
    return this.#known.get(key) ?? this.#remember(key, this.#apply(operator, operands, indices));
  }

  /** The same application over other operands. */
  rebuild(term: Term, operands: readonly Term[]): Term {
    if (operands.every((operand, i) => operand === term.operands[i])) return term;
    return this.make(term.operator as Operator, operands, term.indices);
  }

  not(term: Term): Term {
    return term.operator === "not" ? term.operands[0] : this.make("not", [term]);
  }

  #apply(operator: Operator, operands: readonly Term[], indices: readonly number[]): Term {
    const primitive = OPERATORS[operator];
    const sorts = operands.map((operand) => operand.sort);
    checkSignature(primitive.symbol ?? operator, primitive, sorts, indices.length);
    const sort = primitive.result(sorts, indices);
    if (operands.every(isConstant)) {
      const values = operands.map((operand) => operand.value);
      const folded = primitive.evaluate(values, { sort, operands, indices });
      if (folded !== undefined) return this.constant(sort, folded);
    }
    return this.#create(operator, sort, operands, indices, 0n, "");
  }

  #create(
    operator: Term["operator"],
    sort: Sort,
    operands: readonly Term[],
    indices: readonly number[],
    value: bigint,
    name: string,
  ): Term {
    return { id: this.#nextId++, operator, sort, operands, indices, value, name };
  }

  #remember(key: string, term: Term): Term {
    this.#known.set(key, term);
    return term;
  }
}
