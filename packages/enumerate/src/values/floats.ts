// The operators within one float format. None may let the sign or the payload of a NaN show.
import { type FloatSort, formatOf, type Operator, softfloat } from "@stagesat/terms";
import { type Code, call, REMAINDER, type RoundedRoutines, roundedProduct, roundedSum } from "@stagesat/wasm";
import { and, andNot, choose, convert, type FloatLanes, or, type Pack, xor } from "../vectors.js";
import { inMode, sumToOdd, workingLanesOf } from "./any-mode.js";
import { laneByLane, routinesOf } from "./lane-by-lane.js";
import type { Application, Lowering } from "./lowering.js";
import { floatLanesOf, greatestExponentOf, isNan, magnitudeOf, smallestNormalOf } from "./representation.js";
import { type Mode, overflowing, roundsInLanes, toIntegral, toNearest } from "./rounding.js";

/** The nanoseconds of the scalar routines. The remainder takes a turn for each binade between its operands. */
const COSTS = { add: 65, multiply: 55, divide: 55, sqrt: 30, fma: 75, remainder: 15, remainderTurn: 6 };

const formatIn = ({ term }: Application): FloatSort => formatOf(term.operands[term.operands.length - 1]);

const inLanes =
  (compute: (lanes: FloatLanes, x: Pack, y: Pack, format: FloatSort) => Pack): Lowering =>
  (application, x, y) =>
    compute(floatLanesOf(formatIn(application)), x, y, formatIn(application));

/** An operation in working lanes, with a result that rounds as the exact one does. */
type Faithful = (lanes: FloatLanes, mode: Mode, ...operands: Pack[]) => Pack;

const FAITHFUL: Record<"add" | "multiply" | "divide" | "sqrt" | "fma", Faithful> = {
  add: sumToOdd,
  multiply: (lanes, _, x, y) => lanes.multiply(x, y),
  divide: (lanes, _, x, y) => lanes.divide(x, y),
  sqrt: (lanes, _, x) => lanes.sqrt(x),
  fma: (lanes, mode, x, y, z) => sumToOdd(lanes, mode, lanes.multiply(x, y), z),
};

/** Takes the hardware's instruction if it can, then working lanes, and otherwise a scalar routine. */
const rounded =
  (name: keyof typeof FAITHFUL, scalar: (routines: RoundedRoutines, ...operands: Code[]) => Code): Lowering =>
  ({ term, rounding }, modes, ...operands) => {
    const format = formatOf(term);
    if (name !== "fma" && rounding === "RNE" && roundsInLanes(format))
      return toNearest(format, floatLanesOf(format)[name](...operands));
    const lanes = workingLanesOf(format);
    if (!lanes)
      return laneByLane(term, [modes, ...operands], COSTS[name], (...codes) =>
        scalar(routinesOf(format), ...codes),
      );
    const mode = { pack: modes, name: rounding };
    const result = FAITHFUL[name](lanes, mode, ...operands.map((operand) => convert(operand, lanes)));
    return rounding === "RNE" ? toNearest(format, result) : inMode(format, mode, result);
  };

const infinity = (lanes: FloatLanes): Pack => lanes.constant(Number.POSITIVE_INFINITY);
const hasSignBit = ({ integers }: FloatLanes, x: Pack): Pack => integers.lessSigned(x, integers.constant(0n));

/** Where `fp.min` and `fp.max` are unspecified. */
export const areOppositeZeros: Lowering = inLanes((lanes, x, y) =>
  andNot(lanes.equal(x, y), lanes.integers.equal(x, y)),
);

export const FLOAT_OPERATORS = {
  "=": (application, x, y) => {
    const format = formatIn(application);
    const lanes = floatLanesOf(format);
    const samePattern = lanes.integers.equal(x, y);
    const hasNumber = application.fixed.some(
      (value) => value !== undefined && !softfloat.isNan(format, value),
    );
    return hasNumber ? samePattern : or(samePattern, and(isNan(lanes, x), isNan(lanes, y)));
  },
  "fp.abs": inLanes(magnitudeOf),
  "fp.neg": inLanes((lanes, x) => xor(x, lanes.constant(-0))),
  "fp.add": rounded("add", roundedSum),
  "fp.mul": rounded("multiply", roundedProduct),
  "fp.div": rounded("divide", ({ divide }, ...operands) => call(divide, ...operands)),
  "fp.sqrt": rounded("sqrt", ({ sqrt }, ...operands) => call(sqrt, ...operands)),
  "fp.fma": rounded("fma", ({ fma }, ...operands) => call(fma, ...operands)),
  "fp.rem": ({ term }, ...operands) => {
    // Of two random exponents, the first exceeds the second by a sixth of their range on average.
    const turns = 2 ** formatOf(term).exponentBits / 6;
    return laneByLane(term, operands, COSTS.remainder + COSTS.remainderTurn * turns, (x, y) =>
      call(REMAINDER, x, y),
    );
  },
  "fp.roundToIntegral": ({ term, rounding }, mode, x) => {
    const format = formatOf(term);
    const lanes = floatLanesOf(format);
    const integer = toIntegral(lanes, { pack: mode, name: rounding }, x);
    const largestHasFraction = greatestExponentOf(format) < format.significandBits - 1;
    return largestHasFraction ? overflowing(lanes, format, integer) : integer;
  },
  "fp.min": inLanes((lanes, x, y) => choose(or(lanes.less(y, x), isNan(lanes, x)), y, x)),
  "fp.max": inLanes((lanes, x, y) => choose(or(lanes.less(x, y), isNan(lanes, x)), y, x)),

  "fp.leq": inLanes((lanes, x, y) => lanes.atMost(x, y)),
  "fp.lt": inLanes((lanes, x, y) => lanes.less(x, y)),
  "fp.eq": inLanes((lanes, x, y) => lanes.equal(x, y)),
  "fp.isNormal": inLanes((lanes, x, _, format) => {
    const magnitude = magnitudeOf(lanes, x);
    return and(
      lanes.atMost(lanes.constant(smallestNormalOf(format)), magnitude),
      lanes.less(magnitude, infinity(lanes)),
    );
  }),
  "fp.isSubnormal": inLanes((lanes, x, _, format) =>
    and(
      lanes.less(magnitudeOf(lanes, x), lanes.constant(smallestNormalOf(format))),
      lanes.unequal(x, lanes.constant(0)),
    ),
  ),
  "fp.isZero": inLanes((lanes, x) => lanes.equal(x, lanes.constant(0))),
  "fp.isInfinite": inLanes((lanes, x) => lanes.equal(magnitudeOf(lanes, x), infinity(lanes))),
  "fp.isNaN": inLanes(isNan),
  "fp.isNegative": inLanes((lanes, x) => and(lanes.equal(x, x), hasSignBit(lanes, x))),
  "fp.isPositive": inLanes((lanes, x) => andNot(lanes.equal(x, x), hasSignBit(lanes, x))),
} satisfies Partial<Record<Operator, Lowering>>;
