// The code of each operator on bit-vectors of up to 64 bits.
import type { Operator, Term } from "@stagesat/terms";
import { branch, type Code, I64, type Instruction, i64, select } from "./code.js";

/** A bit-vector is held with zeros above its width. */
export const truncated = (x: Code, width: number): Code =>
  width === 64 ? x : i64.and(x, i64.const((1n << BigInt(width)) - 1n));

export function signExtended(x: Code, width: number): Code {
  const spare = i64.const(BigInt(64 - width));
  return width === 64 ? x : i64.shrS(i64.shl(x, spare), spare);
}

/** `width` is that of the last operand. */
type Lowering = (width: number, term: Term) => Instruction;

const constant = (value: number): Code => i64.const(BigInt(value));

const wrapping =
  (instruction: Instruction): Lowering =>
  (width) =>
  (...operands) =>
    truncated(instruction(...operands), width);

/** WebAssembly takes a shift count modulo 64, where SMT-LIB shifts everything out. */
const shift =
  (instruction: Instruction): Lowering =>
  (width) =>
  (x, count) =>
    select(i64.ltU(count, constant(width)), truncated(instruction(x, count), width), constant(0));

export const BIT_VECTOR_CODE: Partial<Record<Operator, Lowering>> = {
  "=": () => i64.eq,
  concat: (width) => (high, low) => i64.or(i64.shl(high, constant(width)), low),
  extract: (_, term) => (x) => truncated(i64.shrU(x, constant(term.indices[1])), term.sort.width),
  sign_extend: (width, term) => (x) => truncated(signExtended(x, width), term.sort.width),
  bvnot: wrapping((x) => i64.xor(x, constant(-1))),
  bvneg: wrapping((x) => i64.sub(constant(0), x)),
  bvand: () => i64.and,
  bvor: () => i64.or,
  bvxor: () => i64.xor,
  bvadd: wrapping(i64.add),
  bvmul: wrapping(i64.mul),
  bvudiv: wrapping((x, y) => branch(I64, i64.eqz(y), constant(-1), i64.divU(x, y))),
  bvurem: () => (x, y) => branch(I64, i64.eqz(y), x, i64.remU(x, y)),
  bvshl: shift(i64.shl),
  bvlshr: shift(i64.shrU),
  bvashr: (width) => (x, count) =>
    truncated(
      i64.shrS(signExtended(x, width), select(i64.ltU(count, constant(63)), count, constant(63))),
      width,
    ),
  bvult: () => i64.ltU,
  bvslt: (width) => (x, y) => i64.ltS(signExtended(x, width), signExtended(y, width)),
};
