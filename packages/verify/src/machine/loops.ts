// Loops are unrolled. A turn that only some inputs take counts against the machine's depth, and the inputs that would
// go on beyond it are set aside: there is no proof until the solver shows that there are none.
import type { DoWhileStatement, ForInStatement, ForOfStatement, ForStatement, WhileStatement } from "acorn";
import { describePlace, sourceOf } from "../source/parse.js";
import { isTruthy } from "./conversions.js";
import { iterate } from "./iteration.js";
import { arrayOf, type Machine, refuse, withJumps } from "./machine.js";
import type { Arrival } from "./paths.js";
import { bind } from "./patterns.js";
import { hasProperty, withOwn } from "./properties.js";
import { declare, hoist, innerScope } from "./scopes.js";
import { booleanOf, is, type Scope, type Value } from "./values.js";

type Counted = ForStatement | WhileStatement | DoWhileStatement;
type Labels = readonly string[];

const named = (jump: string, labels: Labels): string[] => [
  jump,
  ...labels.map((label) => `${jump} ${label}`),
];

/** `turn` is given the way to end the loop unless a condition holds. */
function repeat(
  m: Machine,
  isLimited: boolean,
  turn: (goOnIf: (condition: Value) => void, index: number) => void,
): void {
  const { paths, node } = m;
  withJumps(m, ["break"], () => {
    const end = m.targets.jumps.get("break") as Arrival[];
    const goOnIf = (condition: Value): void =>
      void paths.branch(m.t.not(isTruthy(m, condition)), () => paths.leave(end));
    for (let index = 0, narrowed = 0; ; index++) {
      const before = paths.current;
      turn(goOnIf, index);
      if (isLimited && paths.current !== before && ++narrowed > m.depth)
        paths.leave(m.unrolled, `the loop at ${describePlace(node)}`);
    }
  });
}

/** Each turn has its own copies of the loop's variables, which closures can tell. */
function copyOf(m: Machine, scope: Scope): Scope {
  const copy = innerScope(scope.parent);
  for (const [name, { cell, isConstant }] of scope.names)
    declare(m, copy, name, m.paths.read(cell), isConstant);
  return copy;
}

export function countedLoop(m: Machine, node: Counted, outer: Scope, labels: Labels): void {
  let scope = innerScope(outer);
  const init = node.type === "ForStatement" ? node.init : undefined;
  if (init?.type === "VariableDeclaration") m.execute(init, hoist(m, [init], scope));
  else if (init) m.evaluate(init, scope);
  // The library's loops end with their arrays.
  repeat(m, sourceOf(node) !== undefined, (goOnIf, index) => {
    scope = copyOf(m, scope);
    if (index > 0 && node.type === "ForStatement" && node.update) m.evaluate(node.update, scope);
    if (node.test && (index > 0 || node.type !== "DoWhileStatement")) goOnIf(m.evaluate(node.test, scope));
    withJumps(m, named("continue", labels), () => m.execute(node.body, scope));
  });
}

function keysOf(m: Machine, source: Value): Value {
  return m.paths.split(source, (x) => {
    if (is(x, "host"))
      for (const key in x.host)
        if (!Object.hasOwn(x.host, key)) refuse(m, `The inherited property \`${key}\``);
    return withOwn(m, x, (entries) =>
      arrayOf(
        m,
        entries.map(([key]) => key),
      ),
    );
  });
}

export function loopOver(
  m: Machine,
  node: ForOfStatement | ForInStatement,
  outer: Scope,
  labels: Labels,
): void {
  const { left } = node;
  const freshScope = (): Scope =>
    hoist(m, left.type === "VariableDeclaration" ? [left] : [], innerScope(outer));
  const source = m.evaluate(node.right, freshScope());
  const items = iterate(m, node.type === "ForInStatement" ? keysOf(m, source) : source);
  // `for in` passes over the keys that an array has lost since the start.
  const isLeft = (key: Value): Value =>
    node.type === "ForOfStatement" || m.paths.split(source, (x) => !is(x, "array") || hasProperty(m, x, key));
  repeat(m, false, (goOnIf, index) => {
    goOnIf(booleanOf(m.t, items.has(index)));
    const [item, scope] = [items.at(index), freshScope()];
    m.paths.branch(isTruthy(m, isLeft(item)), () => {
      if (left.type !== "VariableDeclaration") bind(m, left, item, scope, "assign");
      else bind(m, left.declarations[0].id, item, scope, "declare");
      return withJumps(m, named("continue", labels), () => m.execute(node.body, scope));
    });
  });
}
