// The graph that is compiled: each node is one WebAssembly expression over the values of others.
import type { Checkpoint } from "@stagesat/terms";
import type { Code, Type } from "./code.js";

export class Node {
  readonly type: Type;
  readonly inputs: readonly Node[];
  /** The node's code, given code that reads each input. An input may be read any number of times. */
  readonly emit: (...inputs: Code[]) => Code;
  /** Set on the nodes that read a coordinate of the point. */
  coordinate = -1;

  constructor(type: Type, inputs: readonly Node[], emit: (...inputs: Code[]) => Code) {
    this.type = type;
    this.inputs = inputs;
    this.emit = emit;
  }
}

/** A constant, or a read of memory. Its code is repeated at each use. */
export const leaf = (type: Type, code: Code): Node => new Node(type, [], () => code);

/** Appends the nodes under a root that are not yet in `seen`, each after its inputs. */
export function appendInOrder(root: Node, seen: Set<Node>, order: Node[], checkpoint?: Checkpoint): void {
  const pending = [root];
  while (pending.length > 0) {
    const depth = pending.length;
    const node = pending[depth - 1];
    if (!seen.has(node)) {
      for (const input of node.inputs) if (!seen.has(input)) pending.push(input);
      if (pending.length > depth) continue;
      checkpoint?.();
      seen.add(node);
      order.push(node);
    }
    pending.pop();
  }
}

export function coordinatesUnder(root: Node): number[] {
  const order: Node[] = [];
  appendInOrder(root, new Set(), order);
  return order.filter((node) => node.coordinate >= 0).map((node) => node.coordinate);
}
