// Reasoning about order alone. Values on a cycle of ≤ are equal, so none of them can be less than
// another, or differ from it. Intervals would need a step for every float to see that x < y < x fails.
import { embedsIn, formatOf, numberToFloat } from "@stagesat/terms";
import { mayHold } from "./boolean.js";
import { atMost, type Comparison, comparisonsOf, equal } from "./comparisons.js";
import { aliasOf, familyOf, type Node } from "./network.js";
import { MINUS_ZERO } from "./position.js";
import { overlaps, ZEROS } from "./range.js";

const isAtLeastZero = ({ range }: Node): boolean => range.low >= MINUS_ZERO;
const isAtMostZero = ({ range }: Node): boolean => range.high <= 0n;

/** Rounding is monotone and leaves x alone, so an exact result on one side of x is rounded on that side. */
function sidesOf(result: Node, x: Node, isAbove: boolean, isBelow: boolean): Comparison[] {
  return [...(isAbove ? [atMost(x, result, result)] : []), ...(isBelow ? [atMost(result, x, result)] : [])];
}

function scaled(result: Node, x: Node, { range, term }: Node): Comparison[] {
  const one = numberToFloat(formatOf(term), 1);
  const [grows, shrinks] = [range.low >= one, range.high <= one];
  const [isPositive, isNegative] = [isAtLeastZero(x), isAtMostZero(x)];
  return sidesOf(
    result,
    x,
    (isPositive && grows) || (isNegative && shrinks),
    (isPositive && shrinks) || (isNegative && grows),
  );
}

/** How an operation's result compares with its operands. */
export function comparisonsWithin(node: Node): Comparison[] {
  if (node.range.nan) return [];
  const alias = aliasOf(node);
  if (alias) return equal(node, alias, node);
  if (node.operands.some(({ range }) => range.nan)) return [];
  const [x, y] = node.operands.slice(-2);
  switch (node.operator) {
    case "fp.add":
      return [
        ...sidesOf(node, x, isAtLeastZero(y), isAtMostZero(y)),
        ...sidesOf(node, y, isAtLeastZero(x), isAtMostZero(x)),
      ];
    case "fp.mul":
      return [...scaled(node, x, y), ...scaled(node, y, x)];
    case "fp.abs":
      return sidesOf(node, x, true, isAtLeastZero(x));
    case "fp.min":
      return [atMost(node, x, node), atMost(node, y, node)];
    case "fp.max":
      return [atMost(x, node, node), atMost(y, node, node)];
    case "fp.from_float":
      return embedsIn(formatOf(y.term), formatOf(node.term)) ? equal(node, y, node) : [];
    default:
      return [];
  }
}

/** Whether an atom says that its operands are different numbers. */
function isDisequality({ operator, operands, range }: Node): boolean {
  if ((operator !== "=" && operator !== "fp.eq") || mayHold(range)) return false;
  const mayBeZeros = operands.every(
    (operand) => operand.term.sort.kind === "float" && overlaps(operand.range, ZEROS),
  );
  return operator === "fp.eq" || !mayBeZeros;
}

/** Kosaraju's algorithm: each node on an edge, with one member that stands for its strong component. */
function strongComponents(edges: readonly Comparison[]): Map<Node, Node> {
  const [above, below] = [new Map<Node, Node[]>(), new Map<Node, Node[]>()];
  for (const { lesser, greater } of edges) {
    if (!above.get(lesser)?.push(greater)) above.set(lesser, [greater]);
    if (!below.get(greater)?.push(lesser)) below.set(greater, [lesser]);
  }
  const [finished, seen] = [[] as Node[], new Set<Node>()];
  for (const root of above.keys()) {
    const path = seen.has(root) ? [] : [root];
    seen.add(root);
    while (path.length > 0) {
      const next = above.get(path[path.length - 1])?.pop();
      if (!next) finished.push(path.pop() as Node);
      else if (!seen.has(next)) {
        seen.add(next);
        path.push(next);
      }
    }
  }
  const components = new Map<Node, Node>();
  for (const root of finished.reverse()) {
    for (const pending = [root]; pending.length > 0; ) {
      const node = pending.pop() as Node;
      if (components.has(node)) continue;
      components.set(node, root);
      for (const lesser of below.get(node) ?? []) pending.push(lesser);
    }
  }
  return components;
}

/** The nodes whose ranges contradict each other, if the order shows any. */
export function conflictInOrder(nodes: readonly Node[]): Node[] | undefined {
  const edges = nodes.flatMap((node) =>
    node.term.sort.kind === "bool" ? comparisonsOf(node) : comparisonsWithin(node),
  );
  const components = strongComponents(edges);
  const areEqual = (x: Node, y: Node): boolean =>
    components.has(x) && components.get(x) === components.get(y);
  const culprit =
    edges.find(({ lesser, greater, strict }) => strict && areEqual(lesser, greater))?.source ??
    nodes.find((node) => isDisequality(node) && areEqual(node.operands[0], node.operands[1]));
  if (!culprit) return undefined;
  const [member] = culprit.operands;
  const cycle = edges.filter(({ lesser, greater }) => areEqual(lesser, member) && areEqual(greater, member));
  return [culprit, ...cycle.map(({ source }) => source)].flatMap(familyOf);
}
