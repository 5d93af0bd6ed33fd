// Casts between float formats, integers and bit patterns. Each rounds once: what comes before is exact.
import { embedsIn, FLOAT32, FLOAT64, formatOf, type Operator } from "@stagesat/terms";
import { call, i32, signExtended as signExtendedScalar } from "@stagesat/wasm";
import {
  and,
  convert,
  DOUBLE,
  highWords,
  joinWords,
  lowWords,
  not,
  type Pack,
  SINGLE,
  signedToDouble,
  signedToSingle,
  singleToSigned,
  unsignedToDouble,
  unsignedToSingle,
} from "../vectors.js";
import { inMode, workingLanesOf } from "./any-mode.js";
import { laneByLane, routinesOf } from "./lane-by-lane.js";
import type { Application, Lowering } from "./lowering.js";
import {
  floatLanesOf,
  fromPattern,
  greatestExponentOf,
  integerLanesOf,
  signExtended,
  toPattern,
  truncated,
} from "./representation.js";
import { roundsInLanes, toIntegral, toNearest } from "./rounding.js";

/** The nanoseconds of the scalar routine that rounds. */
const ROUNDING_COST = 28;
const WORD = 2 ** 32;

/** Exact up to 53 bits, and rounded to nearest even beyond. */
function integerToDouble(x: Pack, signed: boolean): Pack {
  const top = signed ? signedToDouble : unsignedToDouble;
  if (x.length === 1) return top(x);
  return DOUBLE.add(DOUBLE.multiply(top(highWords(x)), DOUBLE.constant(WORD)), unsignedToDouble(lowWords(x)));
}

const fromInteger =
  (signed: boolean): Lowering =>
  ({ term, rounding }, mode, bits) => {
    const format = formatOf(term);
    const { sort } = term.operands[1];
    const { width } = sort;
    const integer = signed ? signExtended(integerLanesOf(sort), bits, width) : bits;
    const isExact = width <= Math.min(format.significandBits, greatestExponentOf(format));
    const isNearest = (rounding === "RNE" || isExact) && roundsInLanes(format);
    const single = signed || width < 32 ? signedToSingle : unsignedToSingle;
    if (isNearest && format === FLOAT32 && width <= 32) return single(integer);
    if (isNearest && format === FLOAT64) return integerToDouble(integer, signed);
    if (width <= DOUBLE.precision) {
      const exact = width <= SINGLE.precision ? single(integer) : integerToDouble(integer, signed);
      if (isNearest) return toNearest(format, exact);
      if (workingLanesOf(format)) return inMode(format, { pack: mode, name: rounding }, exact);
    }
    return laneByLane(term, [mode, bits], ROUNDING_COST, (scalarMode, x) =>
      call(
        routinesOf(format).fromInteger,
        scalarMode,
        signed ? signExtendedScalar(x, width) : x,
        i32.const(Number(signed)),
      ),
    );
  };

/** An integer below 2^51 in magnitude, modulo 2^32: the sum has it in its last places. */
const wordOf = (x: Pack): Pack => lowWords(DOUBLE.add(x, DOUBLE.constant(1.5 * 2 ** 52)));

const toInteger: Lowering = ({ term, rounding }, mode, x) => {
  const lanes = floatLanesOf(formatOf(term.operands[1]));
  const { width } = term.sort;
  const integer = toIntegral(lanes, { pack: mode, name: rounding }, x);
  const fitsSigned = width < 32 || (width === 32 && term.operator === "fp.to_sbv");
  if (lanes === SINGLE && fitsSigned) return truncated(singleToSigned(integer), width);
  const wide = convert(integer, DOUBLE);
  if (width <= 32) return truncated(wordOf(wide), width);
  const high = DOUBLE.floor(DOUBLE.multiply(wide, DOUBLE.constant(1 / WORD)));
  const low = DOUBLE.subtract(wide, DOUBLE.multiply(high, DOUBLE.constant(WORD)));
  return truncated(joinWords(wordOf(high), wordOf(low)), width);
};

/** Where `fp.to_ubv` and `fp.to_sbv` are unspecified. */
export function isOutOfRange({ term, rounding }: Application, mode: Pack, x: Pack): Pack {
  const lanes = floatLanesOf(formatOf(term.operands[1]));
  const signed = term.operator === "fp.to_sbv";
  const limit = 2 ** (term.sort.width - Number(signed));
  const integer = toIntegral(lanes, { pack: mode, name: rounding }, x);
  return not(
    and(
      lanes.atMost(lanes.constant(signed ? -limit : 0), integer),
      lanes.less(integer, lanes.constant(limit)),
    ),
  );
}

export const CONVERSIONS = {
  "fp.from_bits": ({ term }, bits) => fromPattern(term.sort, bits),
  "fp.to_ieee_bv": ({ term }, x) => toPattern(formatOf(term.operands[0]), x),
  "fp.from_float": ({ term, rounding }, mode, x) => {
    const format = formatOf(term);
    if (embedsIn(formatOf(term.operands[1]), format)) return convert(x, floatLanesOf(format));
    if (rounding === "RNE" && roundsInLanes(format)) return toNearest(format, x);
    if (workingLanesOf(format)) return inMode(format, { pack: mode, name: rounding }, x);
    return laneByLane(term, [mode, x], ROUNDING_COST, (...codes) =>
      call(routinesOf(format).narrow, ...codes),
    );
  },
  "fp.from_sbv": fromInteger(true),
  "fp.from_ubv": fromInteger(false),
  "fp.to_sbv": toInteger,
  "fp.to_ubv": toInteger,
} satisfies Partial<Record<Operator, Lowering>>;
