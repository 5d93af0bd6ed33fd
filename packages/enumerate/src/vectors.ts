// The graph that is compiled: each node is one SIMD instruction, with an estimate of its time.
// A step of the loop tries four points, so a 32-bit value is one vector and a 64-bit value is two.
import { type Code, type Instruction, i32, unsigned } from "@stagesat/wasm";

export const LANES = 4;

export interface Vector {
  readonly inputs: readonly Vector[];
  /** The node's code, given code that reads each input. */
  readonly emit: Instruction;
  /** In nanoseconds, when other work overlaps it. */
  readonly cost: number;
  /** Whether it changes along a row of the box. What does not is computed once a row. */
  readonly varies: boolean;
  /** The same for equal constants, which then share a register. */
  readonly key?: string;
}

/** A value at each of the four points. A truth value is a 32-bit lane of all ones or all zeros. */
export type Pack = readonly Vector[];
type LaneWise = (...operands: Pack[]) => Pack;
type Shift = (x: Pack, count: number) => Pack;

/** A plain instruction, of which a processor starts about three in a cycle. */
export const PLAIN = 0.1;

export const simd = (opcode: number): Code => [0xfd, unsigned(opcode)];

export const vector = (inputs: readonly Vector[], cost: number, emit: Instruction): Vector => ({
  inputs,
  emit,
  cost,
  varies: inputs.some((input) => input.varies),
});

const laneWise =
  (opcode: number, instructions = 1): LaneWise =>
  (...operands) =>
    operands[0].map((_, half) =>
      vector(
        operands.map((operand) => operand[half]),
        instructions * PLAIN,
        (...inputs) => [inputs, simd(opcode)],
      ),
    );

const shift =
  (opcode: number, instructions = 1): Shift =>
  (x, count) =>
    count === 0
      ? x
      : x.map((half) =>
          vector([half], instructions * PLAIN, (input) => [input, i32.const(count), simd(opcode)]),
        );

/** The code of a constant vector, from its four 32-bit words. */
export const constantCode = (words: readonly number[]): Code => [
  simd(0x0c),
  words.map((word) => [0, 8, 16, 24].map((bit) => (word >>> bit) & 0xff)),
];

function constant(bits: 32 | 64, value: bigint): Pack {
  const low = Number(BigInt.asUintN(32, value));
  const high = bits === 32 ? low : Number(BigInt.asUintN(32, value >> 32n));
  const node = { ...vector([], PLAIN, () => constantCode([low, high, low, high])), key: `${low} ${high}` };
  return bits === 32 ? [node] : [node, node];
}

/** Picks four of the eight 32-bit words of two vectors. */
const shuffle = (a: Vector, b: Vector, words: readonly number[]): Vector =>
  vector([a, b], 1.5 * PLAIN, (...inputs) => [
    inputs,
    simd(0x0d),
    words.map((word) => [0, 1, 2, 3].map((byte) => 4 * word + byte)),
  ]);

export const not: LaneWise = laneWise(0x4d, 2);
export const and: LaneWise = laneWise(0x4e);
export const andNot: LaneWise = laneWise(0x4f);
export const or: LaneWise = laneWise(0x50);
export const xor: LaneWise = laneWise(0x51);
/** These two read every vector as signed 32-bit words, whatever its lanes are. */
export const leastWords: LaneWise = laneWise(0xb6);
export const greatestWords: LaneWise = laneWise(0xb8);

export const lowWords = ([a, b]: Pack): Pack => [shuffle(a, b, [0, 2, 4, 6])];
export const highWords = ([a, b]: Pack): Pack => [shuffle(a, b, [1, 3, 5, 7])];
export const joinWords = ([high]: Pack, [low]: Pack): Pack => [
  shuffle(low, high, [0, 4, 1, 5]),
  shuffle(low, high, [2, 6, 3, 7]),
];

const bitSelect = laneWise(0x52, 3);
export const choose = (condition: Pack, ifTrue: Pack, ifFalse: Pack): Pack =>
  bitSelect(ifTrue, ifFalse, ifTrue.length === 1 ? condition : joinWords(condition, condition));

const comparison =
  (opcode: number): LaneWise =>
  (x, y) => {
    const holds = laneWise(opcode)(x, y);
    return holds.length === 1 ? holds : lowWords(holds);
  };

export interface IntegerLanes
  extends Record<"add" | "subtract" | "multiply" | "negate" | "equal" | "lessSigned", LaneWise>,
    Record<"shiftLeft" | "shiftRight" | "shiftRightSigned", Shift> {
  readonly bits: 32 | 64;
  constant(value: bigint): Pack;
}

export const INT32: IntegerLanes = {
  bits: 32,
  constant: (value) => constant(32, value),
  equal: comparison(0x37),
  lessSigned: comparison(0x39),
  negate: laneWise(0xa1, 2),
  shiftLeft: shift(0xab),
  shiftRightSigned: shift(0xac),
  shiftRight: shift(0xad),
  add: laneWise(0xae),
  subtract: laneWise(0xb1),
  multiply: laneWise(0xb5, 2),
};

export const INT64: IntegerLanes = {
  bits: 64,
  constant: (value) => constant(64, value),
  equal: comparison(0xd6),
  lessSigned: comparison(0xd8),
  negate: laneWise(0xc1, 2),
  shiftLeft: shift(0xcb),
  shiftRightSigned: shift(0xcc, 6),
  shiftRight: shift(0xcd),
  add: laneWise(0xce),
  subtract: laneWise(0xd1),
  multiply: laneWise(0xd5, 8),
};

export const FALSE: Pack = INT32.constant(0n);
export const TRUE: Pack = INT32.constant(-1n);

/** Moves unsigned integers to lanes of a width, and drops the bits that do not fit. */
export function resize(x: Pack, { bits }: IntegerLanes): Pack {
  if (32 * x.length === bits) return x;
  return bits === 32 ? lowWords(x) : joinWords(FALSE, x);
}

export interface FloatLanes
  extends Record<"equal" | "unequal" | "less" | "atMost", LaneWise>,
    Record<"add" | "subtract" | "multiply" | "divide" | "sqrt", LaneWise>,
    Record<"ceil" | "floor" | "trunc" | "nearest", LaneWise> {
  /** The same lanes, read as patterns. */
  readonly integers: IntegerLanes;
  readonly precision: number;
  readonly greatestExponent: number;
  constant(value: number): Pack;
}

export const SINGLE: FloatLanes = {
  integers: INT32,
  precision: 24,
  greatestExponent: 127,
  constant: (value) => constant(32, BigInt(new Uint32Array(Float32Array.of(value).buffer)[0])),
  equal: comparison(0x41),
  unequal: comparison(0x42),
  less: comparison(0x43),
  atMost: comparison(0x45),
  ceil: laneWise(0x67, 2),
  floor: laneWise(0x68, 2),
  trunc: laneWise(0x69, 2),
  nearest: laneWise(0x6a, 2),
  sqrt: laneWise(0xe3, 12),
  add: laneWise(0xe4, 1.5),
  subtract: laneWise(0xe5, 1.5),
  multiply: laneWise(0xe6, 1.5),
  divide: laneWise(0xe7, 9),
};

export const DOUBLE: FloatLanes = {
  integers: INT64,
  precision: 53,
  greatestExponent: 1023,
  constant: (value) => constant(64, new BigUint64Array(Float64Array.of(value).buffer)[0]),
  equal: comparison(0x47),
  unequal: comparison(0x48),
  less: comparison(0x49),
  atMost: comparison(0x4b),
  ceil: laneWise(0x74, 2),
  floor: laneWise(0x75, 2),
  trunc: laneWise(0x7a, 2),
  nearest: laneWise(0x94, 2),
  sqrt: laneWise(0xef, 22),
  add: laneWise(0xf0, 1.5),
  subtract: laneWise(0xf1, 1.5),
  multiply: laneWise(0xf2, 1.5),
  divide: laneWise(0xf3, 13),
};

/** For an instruction that widens the two low lanes of its operand. */
const widening =
  (opcode: number, instructions: number): LaneWise =>
  ([x]) =>
    laneWise(opcode, instructions)([x, shuffle(x, x, [2, 3, 2, 3])]);

/** Moves floats to lanes of a type. Narrowing rounds to nearest even. */
export function convert(x: Pack, { integers }: FloatLanes): Pack {
  if (32 * x.length === integers.bits) return x;
  if (integers === INT64) return widening(0x5f, 2)(x);
  const [low, high] = laneWise(0x5e, 2)(x);
  return [shuffle(low, high, [0, 1, 4, 5])];
}

/** Between floats and 32-bit integers. */
export const signedToSingle: LaneWise = laneWise(0xfa, 2);
export const unsignedToSingle: LaneWise = laneWise(0xfb, 9);
export const signedToDouble: LaneWise = widening(0xfe, 2);
export const unsignedToDouble: LaneWise = widening(0xff, 4);
export const singleToSigned: LaneWise = laneWise(0xf8, 8);
