// Destructuring, in declarations, parameters and assignments.
import type { Expression, MemberExpression, ObjectPattern, Pattern, Property } from "acorn";
import { isNullish, test } from "./conversions.js";
import { arrayOf, type Machine, objectOf, raise, refuse } from "./machine.js";
import { readProperty, withElements, withOwn, writeProperty } from "./properties.js";
import { assignVariable, initialize } from "./scopes.js";
import { isPrimitive, type Scope, type Value } from "./values.js";

export type Binding = "declare" | "assign";

export function keyOf(
  m: Machine,
  node: MemberExpression | Pick<Property, "key" | "computed">,
  scope: Scope,
): Value {
  const key = "property" in node ? node.property : node.key;
  if (key.type === "PrivateIdentifier") refuse(m, "A private field");
  return !node.computed && key.type === "Identifier" ? key.name : m.evaluate(key, scope);
}

export function bindAll(
  m: Machine,
  patterns: readonly (Pattern | null)[],
  items: readonly Value[],
  scope: Scope,
  how: Binding,
): undefined {
  for (const [i, pattern] of patterns.entries()) {
    if (pattern?.type === "RestElement") bind(m, pattern.argument, arrayOf(m, items.slice(i)), scope, how);
    else if (pattern) bind(m, pattern, items[i], scope, how);
  }
}

function bindFields(m: Machine, pattern: ObjectPattern, value: Value, scope: Scope, how: Binding): void {
  m.paths.branch(isNullish(m, value), () => raise(m, "TypeError"));
  const taken: Value[] = [];
  for (const field of pattern.properties) {
    if (field.type === "Property") {
      taken.push(keyOf(m, field, scope));
      bind(m, field.value, readProperty(m, value, taken.at(-1)), scope, how);
      continue;
    }
    if (!taken.every(isPrimitive)) refuse(m, "A rest after a key that depends on the inputs");
    const rest = withOwn(m, value, (own) =>
      objectOf(
        m,
        own.filter(([key]) => !taken.map(String).includes(key)),
      ),
    );
    bind(m, field.argument, rest, scope, how);
  }
}

export function bind(m: Machine, pattern: Pattern, value: Value, scope: Scope, how: Binding): void {
  if (pattern.type === "Identifier")
    (how === "declare" ? initialize : assignVariable)(m, scope, pattern.name, value);
  else if (pattern.type === "ObjectPattern") bindFields(m, pattern, value, scope, how);
  else if (pattern.type === "ArrayPattern")
    withElements(m, value, (items) => bindAll(m, pattern.elements, items, scope, how));
  else if (pattern.type === "MemberExpression")
    writeProperty(m, m.evaluate(pattern.object as Expression, scope), keyOf(m, pattern, scope), value);
  else if (pattern.type === "AssignmentPattern") {
    const isMissing = test(m, value, (x) => m.t.store.bool(x === undefined));
    const fallback = (): Value => m.evaluate(pattern.right, scope);
    const chosen =
      isMissing === m.t.false ? value : m.paths.split(value, (x) => (x === undefined ? fallback() : x));
    bind(m, pattern.left, chosen, scope, how);
  }
}
