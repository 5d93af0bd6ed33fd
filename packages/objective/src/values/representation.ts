// How the values of each sort are held in WebAssembly.
import { FLOAT32, FLOAT64, type Sort } from "@stagesat/terms";
import {
  type Code,
  F32,
  F64,
  type FloatInstructions,
  f32,
  f64,
  I32,
  I64,
  i64,
  type Type,
} from "../wasm/code.js";
import { type RoundedRoutines, roundedRoutines } from "./rounding.js";

/** Binary32 or binary64: a format that the hardware has. */
export interface NativeFormat extends FloatInstructions {
  readonly smallestNormal: number;
  readonly largest: number;
  readonly rounded: RoundedRoutines;
  /** To binary64, and back from a binary64 value that needs no rounding. */
  widen(x: Code): Code;
  narrow(x: Code): Code;
}

function nativeFormat(
  instructions: FloatInstructions,
  precision: number,
  greatestExponent: number,
): NativeFormat {
  const largest = (2 - 2 ** (1 - precision)) * 2 ** greatestExponent;
  const isWide = instructions.type === F64;
  return {
    ...instructions,
    smallestNormal: 2 ** (1 - greatestExponent),
    largest,
    rounded: roundedRoutines(precision, 1 - greatestExponent, largest),
    widen: (x) => (isWide ? x : f64.convert(x)),
    narrow: (x) => (isWide ? x : f32.convert(x)),
  };
}

const BINARY32 = nativeFormat(f32, 24, 127);
const BINARY64 = nativeFormat(f64, 53, 1023);

export const nativeFormatOf = (sort: Sort): NativeFormat | undefined =>
  sort === FLOAT64 ? BINARY64 : sort === FLOAT32 ? BINARY32 : undefined;

/** Other floats are held as their patterns. The host keeps those, and bit-vectors, beyond 64 bits. */
export function typeOf(sort: Sort): Type {
  if (sort.kind === "bool" || sort.kind === "mode") return I32;
  return sort === FLOAT64 ? F64 : sort === FLOAT32 ? F32 : I64;
}

/** Whether compiled code can compute with the sort. */
export const isNative = (sort: Sort): boolean =>
  sort.kind === "float" ? sort === FLOAT64 || sort === FLOAT32 : sort.width <= 64;

/** A bit-vector is held with zeros above its width. */
export const truncated = (x: Code, width: number): Code =>
  width === 64 ? x : i64.and(x, i64.const((1n << BigInt(width)) - 1n));

export function signExtended(x: Code, width: number): Code {
  const spare = i64.const(BigInt(64 - width));
  return width === 64 ? x : i64.shrS(i64.shl(x, spare), spare);
}
