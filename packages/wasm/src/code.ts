// WebAssembly as nested arrays of bytes. `f64.add(a, b)` is the code of a, then b, then the opcode,
// so expressions read in prefix order and are flattened once, when the module is written.

export const I32 = 0x7f;
export const I64 = 0x7e;
export const F32 = 0x7d;
export const F64 = 0x7c;
export const V128 = 0x7b;
export type Type = typeof I32 | typeof I64 | typeof F32 | typeof F64 | typeof V128;

/** A function of the module. It is written only if some code calls it. */
export interface Routine {
  readonly parameters: readonly Type[];
  readonly result?: Type;
  readonly body: (local: (type: Type) => Local, ...parameters: Local[]) => Code;
}

/** A routine inside code stands for its index. */
export type Code = number | Routine | readonly Code[];
export type Instruction = (...operands: Code[]) => Code;

/** The code that reads a local variable. */
export type Local = readonly [opcode: 0x20, index: Code];

export function unsigned(value: number): Code {
  return value < 0x80 ? value : [(value & 0x7f) | 0x80, unsigned(value >>> 7)];
}

function signed(value: bigint): Code {
  const low = Number(value & 0x7fn);
  return value >= -64n && value < 64n ? low : [low | 0x80, signed(value >> 7n)];
}

const op =
  (opcode: Code): Instruction =>
  (...operands) => [operands, opcode];

const bytesOf = (array: Float32Array | Float64Array): Code => [...new Uint8Array(array.buffer)];

export const i32 = {
  const: (value: number): Code => [0x41, signed(BigInt(value))],
  eqz: op(0x45),
  eq: op(0x46),
  ltS: op(0x48),
  gtS: op(0x4a),
  add: op(0x6a),
  sub: op(0x6b),
  divS: op(0x6d),
  and: op(0x71),
  or: op(0x72),
  wrap: op(0xa7),
  fromF32Bits: op(0xbc),
};

export const i64 = {
  const: (value: bigint): Code => [0x42, signed(BigInt.asIntN(64, value))],
  eqz: op(0x50),
  eq: op(0x51),
  ne: op(0x52),
  ltS: op(0x53),
  ltU: op(0x54),
  add: op(0x7c),
  sub: op(0x7d),
  mul: op(0x7e),
  divU: op(0x80),
  remU: op(0x82),
  and: op(0x83),
  or: op(0x84),
  xor: op(0x85),
  shl: op(0x86),
  shrS: op(0x87),
  shrU: op(0x88),
  extendS: op(0xac),
  extendU: op(0xad),
  truncateS: op([0xfc, 6]),
  truncateU: op([0xfc, 7]),
  fromF64Bits: op(0xbd),
};

export type FloatInstructions = ReturnType<typeof floatInstructions>;

/** The two float types list the same instructions in the same order, from different first opcodes. */
function floatInstructions(type: Type, comparisons: number, arithmetic: number, conversions: number) {
  return {
    type,
    const: (value: number): Code =>
      type === F32 ? [0x43, bytesOf(Float32Array.of(value))] : [0x44, bytesOf(Float64Array.of(value))],
    eq: op(comparisons),
    ne: op(comparisons + 1),
    lt: op(comparisons + 2),
    gt: op(comparisons + 3),
    le: op(comparisons + 4),
    ge: op(comparisons + 5),
    abs: op(arithmetic),
    neg: op(arithmetic + 1),
    ceil: op(arithmetic + 2),
    floor: op(arithmetic + 3),
    trunc: op(arithmetic + 4),
    nearest: op(arithmetic + 5),
    sqrt: op(arithmetic + 6),
    add: op(arithmetic + 7),
    sub: op(arithmetic + 8),
    mul: op(arithmetic + 9),
    div: op(arithmetic + 10),
    min: op(arithmetic + 11),
    max: op(arithmetic + 12),
    copysign: op(arithmetic + 13),
    fromI32: op(conversions),
    fromSigned: op(conversions + 2),
    fromUnsigned: op(conversions + 3),
    /** From the other float type. */
    convert: op(conversions + 4),
  };
}

export const f32: FloatInstructions = floatInstructions(F32, 0x5b, 0x8b, 0xb2);
export const f64: FloatInstructions = floatInstructions(F64, 0x61, 0x99, 0xb7);

/** A value's bit pattern as an i64, and back. */
export function toPattern(type: Type, value: Code): Code {
  if (type === F64) return i64.fromF64Bits(value);
  return type === I64 ? value : i64.extendU(type === F32 ? i32.fromF32Bits(value) : value);
}

export function fromPattern(type: Type, pattern: Code): Code {
  if (type === F64) return [pattern, 0xbf];
  return type === I64 ? pattern : [i32.wrap(pattern), type === F32 ? 0xbe : []];
}

export const ZERO: Code = i32.const(0);

/** Access to a scalar at a fixed address, plus an optional computed one. The opcodes run in the order of the types. */
export const load = (type: Type, address: number, base = ZERO): Code => [
  base,
  0x28 + I32 - type,
  2,
  unsigned(address),
];

export const store = (type: Type, address: number, value: Code, base = ZERO): Code => [
  [base, value],
  [0x36 + I32 - type, 2, unsigned(address)],
];

export const set = (local: Local, value: Code): Code => [value, 0x21, local[1]];
export const call = (routine: Routine, ...operands: Code[]): Code => [operands, 0x10, routine];
export const returns = (value: Code): Code => [value, 0x0f];
export const when = (condition: Code, ...body: Code[]): Code => [condition, 0x04, 0x40, body, 0x0b];

/** Computes both values, and takes one with no branch. */
export const select = (condition: Code, ifTrue: Code, ifFalse: Code): Code => [
  ifTrue,
  ifFalse,
  condition,
  0x1b,
];

/** Computes only the value that it takes. */
export const branch = (type: Type, condition: Code, ifTrue: Code, ifFalse: Code): Code => [
  [condition, 0x04, type, ifTrue],
  [0x05, ifFalse, 0x0b],
];

export const loopWhile = (condition: Code, ...body: Code[]): Code => [
  [0x03, 0x40],
  when(condition, body, 0x0c, 1),
  0x0b,
];

/** Runs the body at least once. */
export const repeatWhile = (condition: Code, ...body: Code[]): Code => [
  0x03,
  0x40,
  body,
  condition,
  0x0d,
  0,
  0x0b,
];

export const block = (...body: Code[]): Code => [0x02, 0x40, body, 0x0b];

/** Skips the rest of the `block` or `when` that it stands directly in. */
export const leaveIf = (condition: Code): Code => [condition, 0x0d, 0];
