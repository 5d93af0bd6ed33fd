// The slow path: what SIMD lacks is done for each lane in turn by the scalar code of `@stagesat/wasm`.
import type { FloatSort, Term } from "@stagesat/terms";
import {
  type Code,
  f32,
  f64,
  type Instruction,
  i32,
  i64,
  type RoundedRoutines,
  roundedRoutines,
} from "@stagesat/wasm";
import { constantCode, LANES, type Pack, SINGLE, simd, vector } from "../vectors.js";
import { floatLanesOf, greatestExponentOf } from "./representation.js";

/** The nanoseconds to move one scalar out of a lane or into one. */
const MOVE = 0.3;

interface Access {
  /** The lanes in one vector. */
  readonly count: number;
  /** The opcode that reads a lane. The next one writes it. */
  readonly extract: number;
  readonly widen: Instruction;
  readonly narrow: Instruction;
}

const same: Instruction = (x) => x;

/** Scalar code sees a mode as an i32, a bit-vector as an i64 and a float as an f64. */
function accessTo({ sort }: Term): Access {
  if (sort.kind === "float") {
    if (floatLanesOf(sort) === SINGLE)
      return { count: 4, extract: 0x1f, widen: f64.convert, narrow: f32.convert };
    return { count: 2, extract: 0x21, widen: same, narrow: same };
  }
  if (sort.kind !== "bitvec") return { count: 4, extract: 0x1b, widen: same, narrow: same };
  if (sort.width <= 32) return { count: 4, extract: 0x1b, widen: i64.extendU, narrow: i32.wrap };
  return { count: 2, extract: 0x1d, widen: same, narrow: same };
}

/** Applies scalar code, which takes about `cost` nanoseconds, to the operands of a term. */
export function laneByLane(term: Term, operands: readonly Pack[], cost: number, scalar: Instruction): Pack {
  const result = accessTo(term);
  const sources = term.operands.map(accessTo);
  const emit = (firstLane: number, inputs: Code[]): Code => {
    const packs = operands.map((operand) => inputs.splice(0, operand.length));
    const read = (lane: number): Code[] =>
      sources.map(({ count, extract, widen }, i) =>
        widen([packs[i][Math.floor(lane / count)], simd(extract), lane % count]),
      );
    const write = (lane: number): Code => [
      result.narrow(scalar(...read(firstLane + lane))),
      simd(result.extract + 1),
      lane,
    ];
    return [constantCode([0, 0, 0, 0]), Array.from({ length: result.count }, (_, lane) => write(lane))];
  };
  const total = result.count * (cost + MOVE * (operands.length + 1));
  return Array.from({ length: LANES / result.count }, (_, half) =>
    vector(operands.flat(), total, (...inputs) => emit(half * result.count, inputs)),
  );
}

const ROUTINES = new Map<FloatSort, RoundedRoutines>();

/** A module holds a routine once if every call names the same object. */
export function routinesOf(format: FloatSort): RoundedRoutines {
  const routines =
    ROUTINES.get(format) ?? roundedRoutines(format.significandBits, greatestExponentOf(format));
  ROUTINES.set(format, routines);
  return routines;
}
