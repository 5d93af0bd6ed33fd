// What the compiled loop is told through memory, and the values of the variables that follow from it.
// This mirrors `pointAt`, which names the same point in JavaScript.
import type { Term } from "@stagesat/terms";
import { type Code, I32, I64, i32, i64, load } from "@stagesat/wasm";
import type { Axis, Digit, Layout } from "./box.js";
import { fixedValue, type Value } from "./values/lower.js";
import { fromPattern, integerLanesOf } from "./values/representation.js";
import {
  and,
  choose,
  INT32,
  leastWords,
  type Pack,
  PLAIN,
  resize,
  simd,
  type Vector,
  vector,
} from "./vectors.js";

/** The addresses of the loop's arguments and results. The first two are 64 bits wide, and the rest 32. */
export const ADDRESS = {
  row: 0,
  firstPattern: 8,
  position: 16,
  rowLength: 20,
  positions: 24,
  wantsTainted: 28,
  tainted: 32,
  end: 36,
} as const;

/** The nanoseconds of a scalar division and a remainder. */
const DIGIT_COST = 4;

export const splat = (word: Code): Code => [word, simd(0x11)];
export const wordAt = (address: number): Pack => [vector([], PLAIN, () => splat(load(I32, address)))];

/** The positions of the four points in their row. The loop itself keeps this vector. */
export const POSITIONS: Vector = { ...vector([], PLAIN, () => []), varies: true };

function innermostPattern({ variable }: Axis, fieldBits: number): Pack {
  const lanes = integerLanesOf(variable.sort);
  const wide = vector([], PLAIN, () => [load(I64, ADDRESS.firstPattern), simd(0x12)]);
  const first = lanes === INT32 ? wordAt(ADDRESS.firstPattern) : [wide, wide];
  return lanes.add(first, resize(INT32.shiftRight([POSITIONS], fieldBits), lanes));
}

function digitIndex({ axis, stride }: Digit): Pack {
  const turns = (): Code => i64.divU(load(I64, ADDRESS.row), i64.const(BigInt(stride)));
  return [vector([], DIGIT_COST, () => splat(i32.wrap(i64.remU(turns(), i64.const(BigInt(axis.count))))))];
}

function patternAt({ variable, runs }: Axis, index: Pack): Pack {
  const lanes = integerLanesOf(variable.sort);
  let pattern: Pack | undefined;
  let start = 0n;
  for (const { first, length } of runs) {
    const inRun = lanes.add(resize(index, lanes), lanes.constant(first - start));
    pattern = pattern ? choose(INT32.lessSigned(index, INT32.constant(start)), pattern, inRun) : inRun;
    start += BigInt(length);
  }
  return pattern as Pack;
}

export function variableValues({ innermost, fields, fieldBits, digits, fixed }: Layout): Map<Term, Value> {
  const values = new Map<Term, Value>();
  const put = ({ variable }: Axis, pattern: Pack): unknown =>
    values.set(variable, { pack: fromPattern(variable.sort, pattern) });
  if (innermost) put(innermost, innermostPattern(innermost, fieldBits));
  for (const { axis, shift, bits } of fields) {
    const index = and(INT32.shiftRight([POSITIONS], shift), INT32.constant(BigInt(2 ** bits - 1)));
    put(axis, patternAt(axis, leastWords(index, INT32.constant(BigInt(axis.count - 1)))));
  }
  for (const digit of digits) put(digit.axis, patternAt(digit.axis, digitIndex(digit)));
  for (const { variable, runs } of fixed) values.set(variable, fixedValue(variable, runs[0].first));
  return values;
}
