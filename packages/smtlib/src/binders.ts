// The forms that bind names: `let`, the quantifiers, `lambda` and `match`.
import {
  applySymbol,
  BOOL,
  type DatatypeSort,
  fieldOf,
  forall,
  isMadeBy,
  lambda,
  type Term,
  type TermStore,
} from "@stagesat/terms";
import { expectTag, tagOf } from "./datatypes.js";
import { Fault, refusal } from "./errors.js";
import {
  type Atom,
  type Expression,
  expectAtom,
  expectList,
  expectPairs,
  isWord,
  type List,
} from "./expression.js";
import { LIMITS } from "./limits.js";
import type { Meaning, Scope, Value } from "./scope.js";
import { expectOurs, isOurs, readSort } from "./sorts.js";
import { alike, termOf } from "./theory.js";

/** What the elaborator offers to a form. */
export interface Binding {
  readonly store: TermStore;
  readonly scope: Scope;
  /** The variables of the quantifiers and lambdas around this place. */
  boundVariables: number;
  bind(name: string, meaning: Meaning): void;
  unbind(name: string): void;
  /** Schedules the expressions to be read, in order, and then the continuation. */
  after(expressions: readonly Expression[], at: List, run: (values: Value[]) => Value | undefined): undefined;
}

type Form = (binding: Binding, list: List) => undefined;

function within(
  binding: Binding,
  names: readonly (readonly [Atom, Meaning])[],
  [body, at]: readonly [Expression, List],
  run: (body: Value) => Value | undefined,
): undefined {
  for (const [name, meaning] of names) binding.bind(name.value, meaning);
  return binding.after([body], at, ([value]) => {
    for (const [name] of names) binding.unbind(name.value);
    return run(value);
  });
}

const readLet: Form = (binding, list) => {
  if (list.items.length !== 3) throw new Fault("expected (let ((name term)...) body)", list);
  const pairs = expectPairs(list.items[1], "(name term)");
  const definitions = pairs.map(([, definition]) => definition);
  return binding.after(definitions, list, (values) => {
    const names = pairs.map(([name], i) => [name, { kind: "value", value: values[i] }] as const);
    return within(binding, names, [list.items[2], list], (body) => body);
  });
};

const readBinder: Form = (binding, list) => {
  const { store, scope } = binding;
  const [{ value: word }, declarations, body] = list.items as [Atom, Expression, Expression];
  const pairs = list.items.length === 3 ? expectPairs(declarations, "(name sort)") : [];
  if (pairs.length === 0) throw new Fault(`expected (${word} ((name sort)...) body)`, list);
  const variables: Term[] = [];
  const names = pairs.map(([name, expression]): [Atom, Meaning] => {
    const sort = readSort(scope, expression);
    // A quantified variable of a theory that we lack does no harm until it is used.
    if (!isOurs(sort) && word !== "lambda")
      return [name, { kind: "refused", reason: `${sort.theory} are not supported` }];
    variables.push(store.bound(name.value, expectOurs(sort, expression)));
    return [name, { kind: "value", value: variables[variables.length - 1] }];
  });
  binding.boundVariables += variables.length;
  if (binding.boundVariables > LIMITS.boundVariables)
    throw refusal(`more than ${LIMITS.boundVariables} bound variables at one place are`, list);
  return within(binding, names, [body, list], (value) => {
    binding.boundVariables -= variables.length;
    const term = termOf(store, value);
    if (word === "lambda") return lambda(store, variables, term);
    if (term.sort !== BOOL)
      throw new Fault(`the body of ${word} must be a Bool, not ${term.sort.name}`, body);
    if (variables.length === 0) return term;
    return word === "forall"
      ? forall(store, variables, term)
      : store.not(forall(store, variables, store.not(term)));
  });
};

/** The names that a pattern binds, and its constructor if it has one. */
function readPattern(
  store: TermStore,
  pattern: Expression,
  subject: Term,
): { tag?: number; names: [Atom, Meaning][] } {
  const [head = pattern, ...variables] = pattern.type === "list" ? pattern.items : [pattern];
  const name = expectAtom(head, "symbol", "a pattern");
  const { constructors } = subject.sort as DatatypeSort;
  if (pattern.type !== "list" && constructors[tagOf(subject.sort, name.value)]?.fields.length !== 0)
    return { names: [[name, { kind: "value", value: subject }]] };
  const tag = expectTag(subject.sort, name.value);
  if (variables.length !== constructors[tag].fields.length)
    throw new Fault(
      `${name.value} has ${constructors[tag].fields.length} fields, not ${variables.length}`,
      pattern,
    );
  return {
    tag,
    names: variables.map((variable, i) => [
      expectAtom(variable, "symbol", "a name"),
      { kind: "value", value: fieldOf(store, tag, i, subject) },
    ]),
  };
}

const readMatch: Form = (binding, list) => {
  const { store } = binding;
  if (list.items.length !== 3) throw new Fault("expected (match term ((pattern term)...))", list);
  const cases = expectList(list.items[2], "a list of cases").map((own) => {
    const items = expectList(own, "(pattern term)");
    const pair = items.length === 3 && isWord(items[0], "case") ? items.slice(1) : items;
    if (pair.length !== 2) throw new Fault("expected (pattern term)", own);
    return pair;
  });
  return binding.after([list.items[1]], list, ([value]) => {
    const subject = termOf(store, value);
    if (subject.sort.kind !== "datatype")
      throw new Fault(`match needs a datatype, not ${subject.sort.name}`, list.items[1]);
    const patterns = cases.map(([pattern]) => readPattern(store, pattern, subject));
    const tags = new Set(patterns.map(({ tag }) => tag));
    const missed = subject.sort.constructors.find((_, tag) => !tags.has(tag) && !tags.has(undefined));
    if (missed) throw new Fault(`this match has no case for ${missed.name}`, list);
    const bodies: Term[] = [];
    const next = (): Value | undefined => {
      if (bodies.length < cases.length) {
        return within(binding, patterns[bodies.length].names, [cases[bodies.length][1], list], (body) => {
          bodies.push(termOf(store, body));
          return next();
        });
      }
      return alike(store, bodies).reduceRight((otherwise, body, i) => {
        const { tag } = patterns[i];
        return applySymbol(store, "ite", [
          tag === undefined ? store.true : isMadeBy(store, tag, subject),
          body,
          otherwise,
        ]);
      });
    };
    return next();
  });
};

export const BINDING_FORMS: ReadonlyMap<string, Form> = new Map([
  ["let", readLet],
  ["forall", readBinder],
  ["exists", readBinder],
  ["lambda", readBinder],
  ["match", readMatch],
]);
