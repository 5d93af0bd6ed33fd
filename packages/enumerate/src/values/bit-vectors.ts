// The operators on bit-vectors. SIMD has no division, and no shift by a count that differs between lanes.
import type { Operator, Term } from "@stagesat/terms";
import { BIT_VECTOR_CODE, type Instruction } from "@stagesat/wasm";
import { and, type IntegerLanes, not, or, type Pack, resize, xor } from "../vectors.js";
import { laneByLane } from "./lane-by-lane.js";
import type { Lowering } from "./lowering.js";
import { integerLanesOf, signExtended, truncated } from "./representation.js";

/** The nanoseconds of the scalar code. */
const COSTS = { shift: 0.3, division: 2 };

const scalarCode = (term: Term): Instruction =>
  BIT_VECTOR_CODE[term.operator as Operator]?.(term.sort.width, term) as Instruction;

const wrapping =
  (name: "add" | "multiply" | "negate"): Lowering =>
  ({ term: { sort } }, ...operands) =>
    truncated(integerLanesOf(sort)[name](...operands), sort.width);

const division: Lowering = ({ term }, x, y) => laneByLane(term, [x, y], COSTS.division, scalarCode(term));

/** The count that `byConstant` gets is at most the width. */
const shift =
  (byConstant: (lanes: IntegerLanes, x: Pack, count: number, width: number) => Pack): Lowering =>
  ({ term, fixed: [, count] }, x, y) => {
    if (count === undefined) return laneByLane(term, [x, y], COSTS.shift, scalarCode(term));
    const { width } = term.sort;
    return byConstant(integerLanesOf(term.sort), x, Math.min(Number(count), width), width);
  };

export const BIT_VECTOR_OPERATORS = {
  concat: ({ term }, high, low) => {
    const lanes = integerLanesOf(term.sort);
    return or(lanes.shiftLeft(resize(high, lanes), term.operands[1].sort.width), resize(low, lanes));
  },
  extract: ({ term }, x) =>
    truncated(integerLanesOf(term.operands[0].sort).shiftRight(x, term.indices[1]), term.sort.width),
  sign_extend: ({ term }, x) =>
    truncated(signExtended(integerLanesOf(term.sort), x, term.operands[0].sort.width), term.sort.width),
  bvnot: ({ term }, x) => truncated(not(x), term.sort.width),
  bvneg: wrapping("negate"),
  bvand: (_, x, y) => and(x, y),
  bvor: (_, x, y) => or(x, y),
  bvxor: (_, x, y) => xor(x, y),
  bvadd: wrapping("add"),
  bvmul: wrapping("multiply"),
  bvudiv: division,
  bvurem: division,
  bvshl: shift((lanes, x, count, width) =>
    count < width ? truncated(lanes.shiftLeft(x, count), width) : lanes.constant(0n),
  ),
  bvlshr: shift((lanes, x, count, width) =>
    count < width ? lanes.shiftRight(x, count) : lanes.constant(0n),
  ),
  bvashr: shift((lanes, x, count, width) =>
    truncated(lanes.shiftRightSigned(signExtended(lanes, x, width), Math.min(count, width - 1)), width),
  ),
  bvult: ({ term }, x, y) => {
    const { sort } = term.operands[0];
    const lanes = integerLanesOf(sort);
    if (sort.width < lanes.bits) return lanes.lessSigned(x, y);
    const top = lanes.constant(1n << BigInt(lanes.bits - 1));
    return lanes.lessSigned(xor(x, top), xor(y, top));
  },
  bvslt: ({ term }, x, y) => {
    const { sort } = term.operands[0];
    const lanes = integerLanesOf(sort);
    const spare = lanes.bits - sort.width;
    return lanes.lessSigned(lanes.shiftLeft(x, spare), lanes.shiftLeft(y, spare));
  },
} satisfies Partial<Record<Operator, Lowering>>;
