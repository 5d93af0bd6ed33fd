// Variables, and the names that come from outside the function.
import type { Statement } from "acorn";
import { COMPILER_HELPERS } from "../source/compiled.js";
import { namesIn } from "../source/declarations.js";
import { errorAt } from "../source/parse.js";
import { test } from "./conversions.js";
import { type Machine, raise, refuse } from "./machine.js";
import { type Cell, choose, optionsOf, type Scope, UNINITIALIZED, type Value } from "./values.js";

const GLOBALS: Readonly<Record<string, unknown>> = {
  undefined,
  NaN,
  Infinity,
  Math,
  Number,
  Boolean,
  String,
  Array,
  Object,
  isNaN,
  isFinite,
  parseFloat,
  parseInt,
  Error,
  RangeError,
  TypeError,
  Float64Array,
  Float32Array,
  Int32Array,
  Uint32Array,
  Int16Array,
  Uint16Array,
  Int8Array,
  Uint8Array,
  Uint8ClampedArray,
  console,
};

export const innerScope = (parent?: Scope): Scope => ({ parent, names: new Map() });

export function declare(m: Machine, scope: Scope, name: string, value: Value, isConstant = false): void {
  scope.names.set(name, { cell: m.paths.cell(value), isConstant });
}

/** Declares what a block declares, which is in scope from its start. */
export function hoist(m: Machine, statements: readonly Statement[], scope: Scope): Scope {
  for (const node of statements) {
    if (node.type === "FunctionDeclaration")
      declare(m, scope, node.id.name, { kind: "closure", node, scope });
    if (node.type === "VariableDeclaration" && node.kind !== "var")
      for (const name of node.declarations.flatMap(({ id }) => namesIn(id)))
        declare(m, scope, name, UNINITIALIZED, node.kind === "const");
  }
  return scope;
}

export function bindingOf(scope: Scope, name: string): { cell: Cell; isConstant: boolean } | undefined {
  for (let outer: Scope | undefined = scope; outer; outer = outer.parent)
    if (outer.names.has(name)) return outer.names.get(name);
  return undefined;
}

function initialized(m: Machine, value: Value): Value {
  const options = optionsOf(m.t, value);
  if (options.every(([, x]) => x !== UNINITIALIZED)) return value;
  m.paths.branch(
    test(m, value, (x) => m.t.store.bool(x === UNINITIALIZED)),
    () => raise(m, "ReferenceError"),
  );
  const [[, first], ...others] = options.filter(([, x]) => x !== UNINITIALIZED);
  return others.reduce<Value>((rest, [when, x]) => choose(m.t, when, x, rest), first);
}

/** A name that a module exports. It is never the global of that name: lodash's `isFinite` is another function. */
export function readImport(m: Machine, name: string): Value {
  if (Object.hasOwn(m.outside, name)) return m.adopt(m.outside[name], name);
  const helper = COMPILER_HELPERS.get(name);
  if (helper) return m.library(helper);
  throw errorAt(m.node, `\`${name}\` comes from outside the function`, `Pass it in: \`scope: { ${name} }\`.`);
}

function readOutside(m: Machine, name: string): Value {
  if (Object.hasOwn(m.outside, name) || COMPILER_HELPERS.has(name)) return readImport(m, name);
  if (Object.hasOwn(GLOBALS, name)) return m.adopt(GLOBALS[name], name);
  if (name in globalThis)
    refuse(m, `\`${name}\``, `If it is a name of your own, pass it in: \`scope: { ${name} }\`.`);
  return readImport(m, name);
}

export function readVariable(m: Machine, scope: Scope, name: string): Value {
  const binding = bindingOf(scope, name);
  return binding ? initialized(m, m.paths.read(binding.cell)) : readOutside(m, name);
}

export function initialize(m: Machine, scope: Scope, name: string, value: Value): void {
  m.paths.write((bindingOf(scope, name) as { cell: Cell }).cell, value);
}

export function assignVariable(m: Machine, scope: Scope, name: string, value: Value): void {
  const binding = bindingOf(scope, name);
  if (!binding) refuse(m, `Assigning to the outer variable \`${name}\``, "A call must not affect the next.");
  initialized(m, m.paths.read(binding.cell));
  if (binding.isConstant) raise(m, "TypeError");
  m.paths.write(binding.cell, value);
}
