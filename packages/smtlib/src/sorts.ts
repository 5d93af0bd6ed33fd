// Reads sorts.
import {
  BOOL,
  bitVectorSort,
  FLOAT16,
  FLOAT32,
  FLOAT64,
  FLOAT128,
  floatSort,
  MODE,
  SortError,
} from "@stagesat/terms";
import { Fault } from "./errors.js";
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
import { printSymbol, printValue } from "./print.js";
import type { AnySort, ForeignSort, Scope } from "./scope.js";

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

export const REAL: ForeignSort = foreign("Real", "real variables", "0.0");
export const INT: ForeignSort = foreign("Int", "integer variables", "0");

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

export const abbreviated = (sort: AnySort, name: string): AnySort =>
  sort.kind === "foreign" && sort.name.length > LONGEST_NAME ? { ...sort, name } : sort;

export const anyValueOf = (sort: AnySort): string =>
  sort.kind === "foreign" ? sort.anyValue : printValue(sort, 0n);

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

export function readSort(scope: Scope, root: Expression, bound?: ReadonlyMap<string, AnySort>): AnySort {
  let parts = 0;
  function read(expression: Expression, parameters?: ReadonlyMap<string, AnySort>): AnySort {
    if (++parts > LIMITS.sortParts)
      throw new Fault(`this sort is beyond the limit of ${LIMITS.sortParts} parts`, root);
    const items = expression.type === "list" ? expression.items : [expression];
    const head = items[0];
    if (!head) throw mismatch("a sort", expression);
    if (expression.type === "list" && isWord(head, "_")) return indexedSort(expression);
    const { value: name } = expectAtom(head, "symbol", "a sort");
    const operands = items.slice(1).map((operand) => read(operand, parameters));
    const meaning = scope.sorts.get(name);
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
    const length = operands.reduce((sum, sort) => sum + sort.name.length + anyValueOf(sort).length, 0);
    if (length > LONGEST_TEXT)
      throw new Fault(`this sort is beyond the limit of ${LONGEST_TEXT} characters`, expression);
    // Concatenation shares the operands' text, where `join` would copy it.
    const application = operands.reduce((before, operand) => `${before} ${operand.name}`, printSymbol(name));
    const text = operands.length > 0 ? `(${application})` : application;
    if (meaning?.kind === "template") {
      expectArity(meaning.parameters.length);
      try {
        const actuals = new Map(meaning.parameters.map((parameter, i) => [parameter, operands[i]]));
        return abbreviated(read(meaning.body, actuals), text);
      } catch (error) {
        // The body's offsets belong to another command.
        throw error instanceof Fault ? new Fault(error.message, expression) : error;
      }
    }
    if (meaning?.kind === "uninterpreted") {
      expectArity(meaning.arity);
      return foreign(text, "uninterpreted sorts", `(as @0 ${text})`);
    }
    if (name !== "Array") throw new Fault(`unknown sort ${describe(head)}`, head);
    expectArity(2);
    return foreign(text, "arrays", `((as const ${text}) ${anyValueOf(operands[1])})`);
  }
  return read(root, bound);
}
