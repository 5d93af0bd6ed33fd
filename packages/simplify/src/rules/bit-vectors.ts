// Rewrites of bit-vector terms. They mostly undo the slicing with which symbolic executors model memory.
import { isConstant } from "@stagesat/terms";
import type { Rule } from "./rule.js";

export const BIT_VECTOR_RULES: readonly Rule[] = [
  {
    name: "slice or extension that changes nothing",
    operators: ["extract", "sign_extend"],
    apply: ({ sort, operands: [x] }) => x.sort === sort && x,
  },
  {
    name: "slice of one part",
    operators: ["extract"],
    // It descends one level only, since a chain of concatenations can be very long.
    apply({ operands: [{ operator, operands, indices }], indices: [high, low] }, { store }) {
      const slice = (part: (typeof operands)[number], shift: number): typeof part =>
        high - low + 1 === part.sort.width
          ? part
          : store.make("extract", [part], [high + shift, low + shift]);
      if (operator === "extract") return slice(operands[0], indices[1]);
      if (operator !== "concat" && operator !== "sign_extend") return undefined;
      const lowPart = operands[operands.length - 1];
      if (high < lowPart.sort.width) return slice(lowPart, 0);
      return operator === "concat" && low >= lowPart.sort.width && slice(operands[0], -lowPart.sort.width);
    },
  },
  {
    name: "adjacent slices",
    operators: ["concat"],
    apply: ({ operands: [high, low] }, { make }) =>
      high.operator === "extract" &&
      low.operator === "extract" &&
      high.operands[0] === low.operands[0] &&
      high.indices[1] === low.indices[0] + 1 &&
      make("extract", high.operands, [high.indices[0], low.indices[1]]),
  },
  {
    name: "operand of zero",
    operators: ["bvadd", "bvor", "bvxor", "bvand", "bvmul"],
    apply({ operator, operands }) {
      const position = operands.findIndex((operand) => isConstant(operand) && operand.value === 0n);
      return (
        position >= 0 && operands[operator === "bvand" || operator === "bvmul" ? position : 1 - position]
      );
    },
  },
  {
    name: "bitwise operation on equal operands",
    operators: ["bvand", "bvor", "bvxor"],
    apply: ({ operator, operands: [x, y] }, { store }) =>
      x === y && (operator === "bvxor" ? store.constant(x.sort, 0n) : x),
  },
  {
    name: "strict order is irreflexive",
    operators: ["bvult", "bvslt"],
    apply: ({ operands: [x, y] }, { store }) => x === y && store.false,
  },
];
