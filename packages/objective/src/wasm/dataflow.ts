// The graph that is compiled: each node is one WebAssembly expression over the values of others.
import { appendInOrder, type Code, type Type } from "@stagesat/wasm";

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

export function coordinatesUnder(root: Node): number[] {
  const order: Node[] = [];
  appendInOrder(root, new Set(), order);
  return order.filter((node) => node.coordinate >= 0).map((node) => node.coordinate);
}
