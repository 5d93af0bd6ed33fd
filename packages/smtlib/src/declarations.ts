// The commands that only add names to the scope.
import type { Term, TermStore } from "@stagesat/terms";
import type { Elaborator } from "./elaborate.js";
import { Fault } from "./errors.js";
import {
  type Atom,
  describe,
  type Expression,
  expectAtom,
  expectList,
  expectNumeral,
  expectPairs,
} from "./expression.js";
import { asSort } from "./rationals.js";
import { type AnySort, isTerm, type Meaning, type Scope } from "./scope.js";
import { abbreviated, foreign, INT, REAL, readSort } from "./sorts.js";

export interface Context {
  readonly store: TermStore;
  readonly scope: Scope;
  readonly elaborator: Elaborator;
}

const nameOf = (expression: Expression): Atom => expectAtom(expression, "symbol", "a name");

function newFunctionName({ scope }: Context, expression: Expression): Atom {
  const name = nameOf(expression);
  if (scope.functions.has(name.value) || name.value === "true" || name.value === "false") {
    throw new Fault(`${describe(name)} is already declared`, name);
  }
  return name;
}

const refused = (theory: string, name: Atom): Meaning => ({
  kind: "refused",
  reason: `${theory} are not supported: ${describe(name)}`,
});

export function declareFunction(
  context: Context,
  symbol: Expression,
  domain: Expression[],
  range: Expression,
): void {
  const { store, scope } = context;
  const name = newFunctionName(context, symbol);
  const parameters = domain.map((parameter) => readSort(scope, parameter));
  const sort = readSort(scope, range);
  const variable =
    parameters.length === 0 && sort.kind !== "foreign" ? store.variable(name.value, sort) : undefined;
  const theory =
    parameters.length === 0 && sort.kind === "foreign" ? sort.theory : "functions with arguments";
  scope.add(scope.functions, name, variable ? { kind: "value", value: variable } : refused(theory, name));
  scope.add(scope.declarations, name, { name: name.value, parameters, sort, variable });
}

function meaningOf(
  context: Context,
  name: Atom,
  pairs: [Atom, Expression][],
  sort: AnySort,
  body: Expression,
): Meaning {
  const { store, scope, elaborator } = context;
  const parameters: Term[] = [];
  for (const [parameter, sortExpression] of pairs) {
    const parameterSort = readSort(scope, sortExpression);
    if (parameterSort.kind === "foreign") return refused(parameterSort.theory, name);
    parameters.push(store.variable(parameter.value, parameterSort));
    elaborator.bind(parameter.value, parameters[parameters.length - 1]);
  }
  const builder = parameters.length > 0 ? elaborator.beginMacro(parameters) : undefined;
  const value = elaborator.read(body);
  if (isTerm(value) ? value.sort !== sort : sort !== REAL && sort !== INT) {
    const found = isTerm(value) ? value.sort.name : "a number";
    throw new Fault(`${describe(name)} is declared as ${sort.name}, but its body is ${found}`, body);
  }
  if (!builder) return { kind: "value", value: isTerm(value) ? value : asSort(value, sort === INT) };
  if (elaborator.labels.length > 0)
    throw new Fault(":named cannot label a part of a function", elaborator.labels[0].name);
  return isTerm(value)
    ? { kind: "macro", macro: builder.finish(value) }
    : refused("real and integer functions", name);
}

/** A body that needs a theory we lack is refused where the function is used, not here. */
export function defineFunction(
  context: Context,
  symbol: Expression,
  parameters: Expression | undefined,
  range: Expression,
  body: Expression,
): void {
  const { scope, elaborator } = context;
  const name = newFunctionName(context, symbol);
  const pairs = parameters ? expectPairs(parameters, "(name sort)") : [];
  try {
    scope.add(scope.functions, name, meaningOf(context, name, pairs, readSort(scope, range), body));
  } catch (error) {
    if (!(error instanceof Fault && error.unsupported)) throw error;
    // A label among parameters could hold one, or a call that was never expanded, as if it were a free variable.
    const labels = pairs.length > 0 ? elaborator.labels.splice(0) : [];
    for (const lost of [name, ...labels.map((label) => label.name)])
      scope.add(scope.functions, lost, { kind: "refused", reason: error.message });
  }
}

export function refuseRecursive(context: Context, symbol: Expression): void {
  const name = newFunctionName(context, symbol);
  context.scope.add(context.scope.functions, name, refused("recursive functions", name));
}

export function declareSort({ scope }: Context, symbol: Expression, arity?: Expression): void {
  scope.add(scope.sorts, nameOf(symbol), { kind: "uninterpreted", arity: arity ? expectNumeral(arity) : 0 });
}

export function defineSort(
  { scope }: Context,
  symbol: Expression,
  names: Expression,
  body: Expression,
): void {
  const parameters = expectList(names, "a list of parameters").map((parameter) => nameOf(parameter).value);
  const placeholders = new Map(parameters.map((parameter) => [parameter, foreign(parameter, "", "")]));
  const sort = readSort(scope, body, placeholders);
  scope.add(
    scope.sorts,
    nameOf(symbol),
    parameters.length > 0
      ? { kind: "template", parameters, body }
      : { kind: "sort", sort: abbreviated(sort, nameOf(symbol).text) },
  );
}

/** Records every name in a datatype declaration, so that only a use of one is refused. */
export function refuseDatatypes({ scope }: Context, parts: Expression[]): void {
  for (const part of parts) {
    for (const item of part.type === "list" ? part.items : []) parts.push(item);
    if (
      part.type !== "symbol" ||
      /^(_|par|Bool|BitVec|FloatingPoint|Float\d+|RoundingMode|Array|Int|Real)$/.test(part.value)
    )
      continue;
    const sort = foreign(part.text, "datatypes", `(as @0 ${part.text})`);
    if (!scope.sorts.has(part.value)) scope.add(scope.sorts, part, { kind: "sort", sort });
    if (!scope.functions.has(part.value)) scope.add(scope.functions, part, refused("datatypes", part));
  }
}
