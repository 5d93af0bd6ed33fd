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
  type RoundedRoutines,
  roundedRoutines,
  type Type,
} from "@stagesat/wasm";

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
    rounded: roundedRoutines(precision, greatestExponent),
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
