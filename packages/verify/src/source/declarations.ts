// The names that a piece of code declares.
import type { AnyNode, Pattern } from "acorn";

export function namesIn(pattern: Pattern | null): string[] {
  switch (pattern?.type) {
    case "Identifier":
      return [pattern.name];
    case "AssignmentPattern":
      return namesIn(pattern.left);
    case "RestElement":
      return namesIn(pattern.argument);
    case "ArrayPattern":
      return pattern.elements.flatMap(namesIn);
    case "ObjectPattern":
      return pattern.properties.flatMap((field) => namesIn(field.type === "Property" ? field.value : field));
    default:
      return [];
  }
}

/** The fields in which a statement holds other statements. */
const NESTED = ["body", "init", "left", "consequent", "alternate", "cases", "block", "handler", "finalizer"];
const hoisted = new WeakMap<AnyNode, string[]>();

/** The names declared with `var` in a function's body. */
export function hoistedNames(node: AnyNode): string[] {
  if (node.type === "VariableDeclaration")
    return node.kind === "var" ? node.declarations.flatMap(({ id }) => namesIn(id)) : [];
  if (!/Statement$|^SwitchCase$|^CatchClause$/.test(node.type)) return [];
  const fields = node as unknown as Record<string, AnyNode | AnyNode[] | null>;
  const names = hoisted.get(node) ?? NESTED.flatMap((field) => fields[field] ?? []).flatMap(hoistedNames);
  hoisted.set(node, names);
  return names;
}
