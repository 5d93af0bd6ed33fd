// A call is translated in place. Recursion is unrolled as loops are.
import { TooLong } from "../errors.js";
import { hoistedNames, namesIn } from "../source/declarations.js";
import { describePlace, errorAt, sourceOf } from "../source/parse.js";
import { arrayOf, type Machine, withTargets } from "./machine.js";
import { bindAll } from "./patterns.js";
import { declare, hoist, innerScope, readVariable } from "./scopes.js";
import { executeAll } from "./statements.js";
import { ARGUMENTS, type Closure, UNINITIALIZED, type Value } from "./values.js";

/** Each takes a few dozen frames of the real stack. */
const MOST_NESTED_CALLS = 150;

function enter(
  m: Machine,
  { node, scope: outer }: Closure,
  inputs: readonly Value[],
  receiver: Value,
): Value {
  const parameters = innerScope(outer);
  if (node.type !== "ArrowFunctionExpression") {
    declare(m, parameters, "this", receiver);
    declare(m, parameters, "arguments", { ...arrayOf(m, inputs, ARGUMENTS), isReadOnly: true });
  }
  for (const name of node.params.flatMap(namesIn)) declare(m, parameters, name, UNINITIALIZED);
  bindAll(m, node.params, inputs, parameters);
  if (node.body.type !== "BlockStatement") return m.evaluate(node.body, parameters);
  const scope = innerScope(parameters);
  for (const name of hoistedNames(node.body))
    declare(m, scope, name, parameters.names.has(name) ? readVariable(m, parameters, name) : undefined);
  return executeAll(m, node.body.body, hoist(m, node.body.body, scope));
}

export function callClosure(m: Machine, closure: Closure, inputs: readonly Value[], receiver: Value): Value {
  const { paths, stack, node: site } = m;
  const { node } = closure;
  if (node.async || node.generator)
    throw errorAt(
      node as typeof site,
      `${node.async ? "An async function" : "A generator"} is not supported`,
    );
  const narrowings = new Set(
    stack.flatMap((call) => (call.node === node && call.path !== paths.current ? [call.path] : [])),
  );
  if (sourceOf(node as typeof site) && narrowings.size > m.depth)
    paths.leave(m.unrolled, `the recursion at ${describePlace(site)}`);
  if (stack.length >= MOST_NESTED_CALLS)
    throw new TooLong(`calls nest more than ${MOST_NESTED_CALLS} deep at ${describePlace(site)}`);
  stack.push({ node, path: paths.current });
  try {
    return paths.gather((returned) =>
      withTargets(m, { returned, jumps: new Map() }, () => enter(m, closure, inputs, receiver)),
    );
  } finally {
    stack.pop();
    m.node = site;
  }
}
