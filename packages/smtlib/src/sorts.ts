// Reads sorts.
import {
  arraySort,
  BOOL,
  bitVectorSort,
  type Constructor,
  type DatatypeSort,
  depthOfSort,
  FLOAT16,
  FLOAT32,
  FLOAT64,
  FLOAT128,
  firstValueOf,
  floatSort,
  hasValues,
  INT,
  isFlat,
  MODE,
  REAL,
  type Sort,
  SortError,
  sizeOfSort,
  uninterpretedSort,
} from "@stagesat/terms";
import { adviceOnSort } from "./advice/sorts.js";
import { advised } from "./advice/wording.js";
import { Fault, refusal } from "./errors.js";
import {
  describe,
  type Expression,
  expectAtom,
  expectNumeral,
  isWord,
  type List,
  mismatch,
} from "./expression.js";
import { LIMITS } from "./limits.js";
import { printElement, printSymbol, printValue } from "./print.js";
import type { AnySort, Datatype, ForeignSort, Instance, Scope } from "./scope.js";

/** Written out, a chain of definitions can double at each link. Beyond this, a sort keeps its defined name. */
const LONGEST_NAME = 1000;
/** No sort is written this long, so only parameters that double can reach it. */
const LONGEST_TEXT = LIMITS.commandLength;

export const foreign = (name: string, theory: string, anyValue: string): ForeignSort => ({
  kind: "foreign",
  name,
  theory,
  anyValue,
});

const OUTSIZED = "sorts this large";

export const isOurs = (sort: AnySort): sort is Sort => sort.kind !== "foreign";

const NAMED_SORTS = new Map<string, AnySort>(
  Object.entries({
    Bool: BOOL,
    RoundingMode: MODE,
    Float16: FLOAT16,
    Float32: FLOAT32,
    Float64: FLOAT64,
    Float128: FLOAT128,
    Real: REAL,
    Int: INT,
    String: foreign("String", "strings", '""'),
    RegLan: foreign("RegLan", "strings", "re.none"),
  }),
);

/** Sorts with one parameter, of theories that we lack, and the names of their empty values. */
const COLLECTIONS = new Map([
  ["Seq", ["sequences", "seq.empty"]],
  ["Set", ["sets", "set.empty"]],
  ["Bag", ["sets", "bag.empty"]],
]);

export const abbreviated = (sort: AnySort, name: string): AnySort =>
  sort.kind === "foreign" && sort.name.length > LONGEST_NAME ? { ...sort, name } : sort;

export const anyValueOf = (sort: AnySort): string =>
  sort.kind === "foreign" ? sort.anyValue : printValue(sort, isFlat(sort) ? 0n : firstValueOf(sort));

/** Gives a place to the SortError that the action may throw. */
export function located<Result>(at: Expression, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof SortError ? new Fault(error.message, at) : error;
  }
}

function indexedSort(list: List): AnySort {
  const { items } = list;
  if (items.length === 4 && isWord(items[1], "FloatingPoint"))
    return located(list, () => floatSort(expectNumeral(items[2]), expectNumeral(items[3])));
  if (items.length === 3 && isWord(items[1], "BitVec"))
    return located(list, () => bitVectorSort(expectNumeral(items[2])));
  throw new Fault("expected (_ BitVec width) or (_ FloatingPoint exponent significand)", list);
}

type Actuals = ReadonlyMap<string, AnySort>;

const isOutsized = (sort: Sort): boolean =>
  sizeOfSort(sort) > LIMITS.compoundParts || depthOfSort(sort) > LIMITS.compoundDepth;

const instanceAmong = <Own>(instances: Instance<Own>[], actuals: readonly AnySort[]): Own | undefined =>
  instances.find((instance) => instance.actuals.every((sort, i) => sort === actuals[i]))?.sort;

/** Concatenation shares the operands' text, where `join` would copy it. */
const nameWith = (name: string, operands: readonly AnySort[]): string =>
  operands.length > 0
    ? `(${operands.reduce((before, operand) => `${before} ${operand.name}`, printSymbol(name))})`
    : printSymbol(name);

const opaque = (name: string, theory: string): ForeignSort => foreign(name, theory, printElement(name, 0n));

/** A function is an array over its parameters. */
export function functionSort(parameters: readonly AnySort[], result: AnySort): AnySort {
  const parts = [...parameters, result];
  const lacking = parts.find((sort) => !isOurs(sort));
  if (lacking) return lacking;
  const length = parts.reduce((sum, { name }) => sum + name.length, 0);
  return length > LONGEST_TEXT ? opaque("", OUTSIZED) : arraySort(parameters as Sort[], result as Sort);
}

/** Reads one sort, and makes the instances of datatypes that it needs. Those can contain each other. */
class SortReader {
  readonly #scope: Scope;
  readonly #root: Expression;
  /** The instances that are not finished, and the arrays that may hold them. */
  readonly #made: [Datatype, Instance<DatatypeSort | ForeignSort>][] = [];
  #lacking?: string;
  #parts = 0;
  #depth = 0;

  constructor(scope: Scope, root: Expression) {
    this.#scope = scope;
    this.#root = root;
  }

  read(expression: Expression, parameters?: Actuals, within?: Datatype): AnySort {
    if (++this.#parts > LIMITS.sortParts)
      throw new Fault(`this sort is beyond the limit of ${LIMITS.sortParts} parts`, this.#root);
    const items = expression.type === "list" ? expression.items : [expression];
    const head = items[0];
    if (!head) throw mismatch("a sort", expression);
    if (expression.type === "list" && isWord(head, "_")) return indexedSort(expression);
    const { value: name } = expectAtom(head, "symbol", "a sort");
    // The indices of `(BitVec 8)` are no sorts, but the mistake is before them.
    if (items[1]?.type === "number" && /^(bitvec|float)/i.test(name) && !this.#scope.sorts.has(name))
      throw this.#unknown(expression, head, parameters);
    const operands =
      items.length === 1 && within?.siblings.has(name)
        ? [...(parameters?.values() ?? [])]
        : items.slice(1).map((operand) => this.read(operand, parameters, within));
    const meaning = this.#scope.sorts.get(name);
    const simple =
      parameters?.get(name) ??
      (meaning?.kind === "sort" ? meaning.sort : meaning ? undefined : NAMED_SORTS.get(name));
    const expectArity = (arity: number): void => {
      if (operands.length === arity) return;
      throw new Fault(
        `the sort ${describe(head)} takes ${arity} parameters, not ${operands.length}`,
        expression,
      );
    };
    if (simple) {
      expectArity(0);
      return simple;
    }
    const length = operands.reduce(
      (sum, sort) => sum + sort.name.length + (isOurs(sort) ? 0 : sort.anyValue.length),
      0,
    );
    if (length > LONGEST_TEXT)
      throw new Fault(`this sort is beyond the limit of ${LONGEST_TEXT} characters`, expression);
    const text = nameWith(name, operands);
    if (meaning?.kind === "template") {
      expectArity(meaning.parameters.length);
      const actuals = new Map(meaning.parameters.map((parameter, i) => [parameter, operands[i]]));
      return abbreviated(
        elsewhere(expression, () => this.read(meaning.body, actuals)),
        text,
      );
    }
    if (meaning?.kind === "datatype") {
      expectArity(meaning.datatype.parameters.length);
      return elsewhere(expression, () => this.instanceOf(meaning.datatype, operands));
    }
    const lacking = operands.find((sort) => !isOurs(sort)) as ForeignSort | undefined;
    const theory = lacking?.theory ?? (text.length > LONGEST_NAME ? OUTSIZED : undefined);
    if (meaning?.kind === "uninterpreted") {
      expectArity(meaning.arity);
      if (theory !== undefined && operands.length > 0) return opaque(text, theory);
      if (!instanceAmong(meaning.instances, operands))
        meaning.instances.push({ actuals: operands, sort: uninterpretedSort(text) });
      return instanceAmong(meaning.instances, operands) as Sort;
    }
    const collection = COLLECTIONS.get(name);
    if (collection) {
      expectArity(1);
      return foreign(text, collection[0], `(as ${collection[1]} ${text})`);
    }
    if (name !== "Array") throw this.#unknown(expression, head, parameters);
    // Z3 takes several indices.
    if (operands.length < 2) expectArity(2);
    const element = operands[operands.length - 1];
    const sort =
      theory === undefined ? arraySort(operands.slice(0, -1) as Sort[], element as Sort) : undefined;
    if (sort && (this.#depth > 0 || !isOutsized(sort))) return sort;
    const anyValue = this.#depth > 0 ? "" : `((as const ${text}) ${anyValueOf(element)})`;
    return foreign(text, theory ?? OUTSIZED, anyValue);
  }

  #unknown(expression: Expression, head: Expression, parameters?: Actuals): Fault {
    const known = [parameters?.keys() ?? [], this.#scope.sorts.keys(), NAMED_SORTS.keys(), ["Array"]];
    return new Fault(advised(`unknown sort ${describe(head)}`, adviceOnSort(expression, known)), head);
  }

  instanceOf(datatype: Datatype, actuals: readonly AnySort[]): AnySort {
    const known = instanceAmong(datatype.instances, actuals);
    if (known) return known;
    const name = nameWith(datatype.name, actuals);
    if (
      this.#depth > LIMITS.compoundDepth ||
      name.length > LONGEST_NAME ||
      this.#made.length > LIMITS.sortParts
    )
      return opaque(name, OUTSIZED);
    const constructors: Constructor[] = [];
    const instance = { actuals, sort: { kind: "datatype", width: 0, name, constructors } as const };
    datatype.instances.push(instance);
    this.#made.push([datatype, instance]);
    const parameters = new Map(datatype.parameters.map((parameter, i) => [parameter, actuals[i]]));
    const parts = this.#parts;
    this.#depth++;
    try {
      for (const declared of datatype.constructors) {
        const fields = declared.fields.map(([selector, expression]) => {
          this.#parts = parts;
          const sort = this.read(expression, parameters, datatype);
          if (!isOurs(sort)) this.#lacking ??= sort.theory;
          return { name: selector.value, sort: sort as Sort };
        });
        constructors.push({ name: declared.name.value, fields });
      }
      if (--this.#depth === 0) this.#finish();
    } catch (error) {
      for (const [owner, made] of this.#made.splice(0))
        owner.instances.splice(owner.instances.indexOf(made), 1);
      throw error;
    }
    return instance.sort;
  }

  /** If one of the instances made together cannot be used, none can. */
  #finish(): void {
    const sorts = this.#made.map(([, { sort }]) => sort as DatatypeSort);
    const theory = this.#lacking ?? (sorts.some(isOutsized) ? OUTSIZED : undefined);
    const empty = theory === undefined ? sorts.find((sort) => !hasValues(sort)) : undefined;
    if (empty) throw new Fault(`the datatype ${empty.name} has no finite value`, this.#root);
    for (const [, made] of this.#made.splice(0))
      if (theory !== undefined) made.sort = opaque(made.sort.name, theory);
    this.#lacking = undefined;
  }
}

/** For work on the text of another command, whose offsets mean nothing here. */
function elsewhere(at: Expression, work: () => AnySort): AnySort {
  try {
    return work();
  } catch (error) {
    throw error instanceof Fault ? new Fault(error.message, at) : error;
  }
}

export const readSort = (scope: Scope, root: Expression, bound?: Actuals): AnySort =>
  new SortReader(scope, root).read(root, bound);

export const instanceOf = (
  scope: Scope,
  datatype: Datatype,
  actuals: readonly AnySort[],
  at: Expression,
): AnySort => new SortReader(scope, at).instanceOf(datatype, actuals);

export function expectOurs(sort: AnySort, at: Expression): Sort {
  if (isOurs(sort)) return sort;
  throw refusal(`${sort.theory} are`, at);
}
