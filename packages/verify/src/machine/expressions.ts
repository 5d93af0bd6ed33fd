// Expressions, in the order in which the language evaluates them.
import type {
  AssignmentExpression,
  CallExpression,
  Expression,
  MemberExpression,
  ObjectExpression,
  Pattern,
  SpreadElement,
  UpdateExpression,
} from "acorn";
import { isCoverageCounter, isModuleName } from "../source/compiled.js";
import { textOf } from "../source/parse.js";
import { isNullish, isTruthy, toNumber } from "./conversions.js";
import { iterate } from "./iteration.js";
import { arrayOf, type Machine, objectOf, refuse, withJumps } from "./machine.js";
import { binary, calculate, unary } from "./operators.js";
import type { Arrival } from "./paths.js";
import { bind, keyOf } from "./patterns.js";
import { hasProperty, readProperty, withOwn, writeProperty } from "./properties.js";
import { assignVariable, bindingOf, declare, innerScope, readImport, readVariable } from "./scopes.js";
import { HOLE, type Host, is, isPrimitive, mapOptions, type Scope, type Value } from "./values.js";

/** The receiver of a call with `new`. */
const NEW: unique symbol = Symbol("new");

const NAMES: Readonly<Record<string, string>> = {
  AwaitExpression: "`await`",
  YieldExpression: "`yield`",
  ClassExpression: "A class",
  TaggedTemplateExpression: "A tagged template",
  MetaProperty: "`import.meta` or `new.target`",
  ImportExpression: "`import()`",
  Super: "`super`",
};

/** A spread array may have several lengths, and then the work is done for each. */
function withList(
  m: Machine,
  nodes: readonly (Expression | SpreadElement | null)[],
  scope: Scope,
  work: (items: readonly Value[]) => Value,
  before: readonly Value[] = [],
): Value {
  const items = [...before];
  for (const [i, node] of nodes.entries()) {
    if (node?.type === "SpreadElement")
      return iterate(m, m.evaluate(node.argument, scope)).withRest(0, (spread) =>
        withList(m, nodes.slice(i + 1), scope, work, [...items, ...spread]),
      );
    items.push(node ? m.evaluate(node, scope) : HOLE);
  }
  return work(items);
}

function object(m: Machine, node: ObjectExpression, scope: Scope): Value {
  const made = objectOf(m, []);
  for (const field of node.properties) {
    if (field.type === "SpreadElement")
      withOwn(m, m.evaluate(field.argument, scope), (entries): undefined => {
        for (const [key, value] of entries) writeProperty(m, made, key, value);
      });
    else if (field.kind !== "init") refuse(m, "A getter or a setter");
    else writeProperty(m, made, keyOf(m, field, scope), m.evaluate(field.value, scope));
  }
  return made;
}

/** Leaves an optional chain if the value is missing. */
function present(m: Machine, value: Value, isOptional: boolean): Value {
  if (!isOptional) return value;
  return m.paths.split(value, (x) => x ?? m.paths.leave(m.targets.jumps.get("?.") as Arrival[]));
}

function member(m: Machine, node: MemberExpression, scope: Scope): [receiver: Value, value: Value] {
  const { object: base, property } = node;
  const isFree =
    base.type === "Identifier" && !bindingOf(scope, base.name) && !Object.hasOwn(m.outside, base.name);
  // A minifier gives a module any name, so what was passed in tells that it is one.
  if (isFree && !node.computed && property.type === "Identifier") {
    const isMinified = base.name.length <= 2 && Object.hasOwn(m.outside, property.name);
    if (isMinified || isModuleName(base.name)) return [undefined, readImport(m, property.name)];
  }
  const receiver = present(m, m.evaluate(base as Expression, scope), node.optional);
  return [receiver, readProperty(m, receiver, keyOf(m, node, scope))];
}

function call(m: Machine, node: CallExpression, scope: Scope): Value {
  if (
    node.callee.type === "Identifier" &&
    node.arguments.length === 0 &&
    /^cov_[a-z0-9]{6,}$/.test(node.callee.name)
  )
    return undefined;
  const [receiver, found] =
    node.callee.type === "MemberExpression"
      ? member(m, node.callee, scope)
      : [undefined, m.evaluate(node.callee as Expression, scope)];
  const callee = present(m, found, node.optional);
  return withList(m, node.arguments, scope, (inputs) => m.call(callee, inputs, receiver));
}

function logical(m: Machine, operator: string, left: Value, right: () => Value): Value {
  return m.paths.split(left, (x) => {
    if (operator === "??") return m.paths.branch(isNullish(m, x), right, () => x);
    const kept = (): Value => (is(x, "boolean") ? operator === "||" : x);
    return operator === "&&"
      ? m.paths.branch(isTruthy(m, x), right, kept)
      : m.paths.branch(isTruthy(m, x), kept, right);
  });
}

function locate(
  m: Machine,
  target: Pattern | Expression,
  scope: Scope,
): { read(): Value; write(value: Value): void } {
  if (target.type === "Identifier")
    return {
      read: () => readVariable(m, scope, target.name),
      write: (x) => assignVariable(m, scope, target.name, x),
    };
  if (target.type !== "MemberExpression") refuse(m, "Assigning to this");
  const [owner, key] = [m.evaluate(target.object as Expression, scope), keyOf(m, target, scope)];
  return { read: () => readProperty(m, owner, key), write: (x) => writeProperty(m, owner, key, x) };
}

function assignment(m: Machine, { left, operator, right }: AssignmentExpression, scope: Scope): Value {
  if (left.type === "ArrayPattern" || left.type === "ObjectPattern") {
    const value = m.evaluate(right, scope);
    bind(m, left, value, scope, "assign");
    return value;
  }
  const { read, write } = locate(m, left, scope);
  const written = (value: Value): Value => {
    write(value);
    return value;
  };
  const inner = operator.slice(0, -1);
  if (inner === "") return written(m.evaluate(right, scope));
  if (["&&", "||", "??"].includes(inner))
    return logical(m, inner, read(), () => written(m.evaluate(right, scope)));
  return written(binary(m, inner, read(), m.evaluate(right, scope)));
}

function update(m: Machine, node: UpdateExpression, scope: Scope): Value {
  if (isCoverageCounter(node.argument)) return 0;
  const { read, write } = locate(m, node.argument, scope);
  const before = toNumber(m, read());
  const after = calculate(m, node.operator[0], before, 1);
  write(after);
  return node.prefix ? after : before;
}

const isKnownClass = (type: Value): type is Host =>
  is(type, "host") &&
  /^((Range|Type)?Error|\w*Array)$/.test(type.name) &&
  type.host === Reflect.get(globalThis, type.name);

function isInstance(m: Machine, value: Value, type: Value): Value {
  if (!isKnownClass(type)) refuse(m, "This use of `instanceof`");
  return mapOptions(m.t, value, (x) => {
    if (is(x, "host")) return x.host instanceof (type.host as typeof Object);
    if (is(x, "array")) return (x.type ?? "Array") === type.name;
    return is(x, "object") && x.type !== undefined && (x.type === type.name || type.name === "Error");
  });
}

export function evaluateExpression(m: Machine, node: Expression, scope: Scope): Value {
  const of = (inner: Expression): Value => m.evaluate(inner, scope);
  switch (node.type) {
    case "Literal":
      if (node.regex) refuse(m, "A regular expression");
      return node.bigint === undefined && isPrimitive(node.value) ? node.value : refuse(m, "BigInt");
    case "Identifier":
      return readVariable(m, scope, node.name);
    case "ThisExpression": {
      const self = bindingOf(scope, "this");
      return (
        (self && m.paths.read(self.cell)) ??
        refuse(
          m,
          "`this` outside a method call",
          "Pass the object in `scope`, and call its method from an arrow function.",
        )
      );
    }
    case "TemplateLiteral":
      return node.expressions.reduce<Value>(
        (text, part, i) => binary(m, "+", binary(m, "+", text, of(part)), node.quasis[i + 1].value.cooked),
        node.quasis[0].value.cooked,
      );
    case "ArrayExpression":
      return withList(m, node.elements, scope, (items) => arrayOf(m, items));
    case "ObjectExpression":
      return object(m, node, scope);
    case "ArrowFunctionExpression":
    case "FunctionExpression": {
      const closure = { kind: "closure", node, scope: innerScope(scope) } as const;
      if (node.id) declare(m, closure.scope, node.id.name, closure, true);
      return closure;
    }
    case "UnaryExpression":
      return unary(m, node.operator, of(node.argument));
    case "BinaryExpression": {
      const [x, y] = [of(node.left as Expression), of(node.right)];
      if (node.operator === "in") return hasProperty(m, y, x);
      return node.operator === "instanceof" ? isInstance(m, x, y) : binary(m, node.operator, x, y);
    }
    case "LogicalExpression":
      return logical(m, node.operator, of(node.left), () => of(node.right));
    case "ConditionalExpression":
      return m.paths.branch(
        isTruthy(m, of(node.test)),
        () => of(node.consequent),
        () => of(node.alternate),
      );
    case "SequenceExpression":
      return node.expressions.map(of).at(-1);
    case "AssignmentExpression":
      return assignment(m, node, scope);
    case "UpdateExpression":
      return update(m, node, scope);
    case "MemberExpression":
      return member(m, node, scope)[1];
    case "ChainExpression":
      return withJumps(m, ["?."], () => of(node.expression));
    case "CallExpression":
      return call(m, node, scope);
    case "NewExpression": {
      const type = of(node.callee);
      if (!isKnownClass(type)) refuse(m, `\`new ${textOf(node.callee)}\``);
      return withList(m, node.arguments, scope, (inputs) => m.call(type, inputs, NEW));
    }
    default:
      return refuse(m, NAMES[node.type] ?? node.type);
  }
}
