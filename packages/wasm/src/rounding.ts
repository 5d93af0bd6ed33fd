// What WebAssembly lacks: directed rounding, fused multiply-add and the remainder.
//
// Each operation scales its operands to near 1, finds its result as an exact pair (high + low) · 2^shift,
// and rounds that once. Values of narrower formats pass through as binary64, which holds them exactly.
import { softfloat } from "@stagesat/terms";
import {
  type Code,
  call,
  F64,
  f64,
  I32,
  I64,
  i32,
  i64,
  type Local,
  loopWhile,
  type Routine,
  returns,
  select,
  set,
  when,
} from "./code.js";
import {
  ADD_TO_ODD,
  atLeast,
  atMost,
  exponentOf,
  isFinite64,
  isNegative64,
  isZero64,
  isZeroOrNotFinite,
  minus,
  PRODUCT_ERROR,
  scale,
  twoSum,
} from "./exact-steps.js";

/** An addend this many binades from the other matters only by its sign, so it may be brought this near. */
const FAR_APART = 200;
/** Shrinks a residual to a nudge that gives the side of the exact result, and can never look like a tie. */
const NUDGE = 2 ** -20;

const isMode = (mode: Code, name: softfloat.RoundingMode): Code =>
  i32.eq(mode, i32.const(softfloat.ROUNDING_MODES.indexOf(name)));

/** Divides x by a power of two, into [1, 2), and leaves that power in `exponent`. */
const normalize = (x: Local, exponent: Local): Code => [
  set(exponent, exponentOf(x)),
  set(x, scale(x, minus(exponent))),
];

/** target − a · b, exactly, where the product is close to the target. */
const shortfall = (target: Code, a: Code, b: Code): Code =>
  f64.sub(f64.sub(target, f64.mul(a, b)), call(PRODUCT_ERROR, a, b));

/** Rounds (high + low) · 2^shift, where high is not zero and low is within half an ULP of it. */
const roundingOf = (precision: number, leastExponent: number, largest: number): Routine => ({
  parameters: [I32, F64, F64, I32],
  result: F64,
  body: (local, mode, high, low, shift) => {
    const [exponent, quantum, outward] = [local(I32), local(I32), local(I32)];
    const [units, fraction, pastHalf] = [local(F64), local(F64), local(F64)];
    const isNearest = i32.or(isMode(mode, "RNE"), isMode(mode, "RNA"));
    const tieGoesUp = i32.or(isMode(mode, "RNA"), i32.and(i32.wrap(i64.truncateU(units)), i32.const(1)));
    const nearestIsUp = select(isZero64(pastHalf), tieGoesUp, f64.gt(pastHalf, f64.const(0)));
    const isInexact = i32.eqz(i32.and(isZero64(fraction), isZero64(low)));
    return [
      set(outward, select(isNegative64(high), isMode(mode, "RTN"), isMode(mode, "RTP"))),
      set(low, select(isNegative64(high), f64.neg(low), low)),
      set(exponent, exponentOf(high)),
      when(
        i32.and(isNegative64(low), f64.eq(scale(f64.abs(high), minus(exponent)), f64.const(1))),
        set(exponent, i32.sub(exponent, i32.const(1))),
      ),
      set(
        quantum,
        i32.sub(atLeast(i32.add(exponent, shift), i32.const(leastExponent)), i32.const(precision - 1)),
      ),
      // Measure in quanta. All values far below one quantum round alike, so none need underflow.
      set(shift, atLeast(i32.sub(shift, quantum), i32.sub(i32.const(-10), exponent))),
      set(fraction, scale(f64.abs(high), shift)),
      set(low, scale(low, shift)),
      set(units, f64.floor(fraction)),
      set(fraction, f64.sub(fraction, units)),
      when(
        i32.and(isZero64(fraction), isNegative64(low)),
        set(units, f64.sub(units, f64.const(1))),
        set(fraction, f64.const(1)),
      ),
      set(pastHalf, f64.add(f64.sub(fraction, f64.const(0.5)), low)),
      set(
        units,
        scale(
          f64.add(units, f64.fromI32(select(isNearest, nearestIsUp, i32.and(outward, isInexact)))),
          quantum,
        ),
      ),
      when(
        f64.gt(units, f64.const(largest)),
        set(
          units,
          select(i32.or(isNearest, outward), f64.const(Number.POSITIVE_INFINITY), f64.const(largest)),
        ),
      ),
      f64.copysign(units, high),
    ];
  },
});

/** Boldo and Melquiond's emulation (2008): two exact sums, with the small parts added to odd. */
const fusedMultiplyAdd = (round: Routine): Routine => ({
  parameters: [I32, F64, F64, F64],
  result: F64,
  body: (local, mode, a, b, c) => {
    const [shift, exponent] = [local(I32), local(I32)];
    const [product, productError, sum, error] = [local(F64), local(F64), local(F64), local(F64)];
    const down = isMode(mode, "RTN");
    return [
      when(
        i32.or(isZeroOrNotFinite(a), isZeroOrNotFinite(b)),
        set(product, f64.mul(a, b)),
        returns(select(down, f64.neg(f64.sub(f64.neg(product), c)), f64.add(product, c))),
      ),
      when(i32.eqz(isFinite64(c)), returns(c)),
      [normalize(a, shift), normalize(b, exponent), set(shift, i32.add(shift, exponent))],
      [set(product, f64.mul(a, b)), set(productError, call(PRODUCT_ERROR, a, b))],
      when(isZero64(c), returns(call(round, mode, product, productError, shift))),
      normalize(c, exponent),
      set(shift, atLeast(shift, i32.sub(exponent, i32.const(FAR_APART)))),
      set(
        c,
        scale(c, atMost(atLeast(i32.sub(exponent, shift), i32.const(-FAR_APART)), i32.const(FAR_APART))),
      ),
      twoSum(a, b, c, product),
      set(b, call(ADD_TO_ODD, b, productError)),
      twoSum(sum, error, a, b),
      when(isZero64(sum), returns(select(down, f64.const(-0), f64.const(0)))),
      call(round, mode, sum, error, shift),
    ];
  },
});

const division = (round: Routine): Routine => ({
  parameters: [I32, F64, F64],
  result: F64,
  body: (local, mode, a, b) => {
    const [aExponent, bExponent, quotient] = [local(I32), local(I32), local(F64)];
    const nudge = f64.mul(f64.div(shortfall(a, quotient, b), b), f64.const(NUDGE));
    return [
      when(i32.or(isZeroOrNotFinite(a), isZeroOrNotFinite(b)), returns(f64.div(a, b))),
      [normalize(a, aExponent), normalize(b, bExponent), set(quotient, f64.div(a, b))],
      call(round, mode, quotient, nudge, i32.sub(aExponent, bExponent)),
    ];
  },
});

const squareRoot = (round: Routine): Routine => ({
  parameters: [I32, F64],
  result: F64,
  body: (local, mode, a) => {
    const [exponent, root] = [local(I32), local(F64)];
    return [
      when(i32.or(isZeroOrNotFinite(a), isNegative64(a)), returns(f64.sqrt(a))),
      set(exponent, i32.and(exponentOf(a), i32.const(-2))),
      [set(a, scale(a, minus(exponent))), set(root, f64.sqrt(a))],
      call(
        round,
        mode,
        root,
        f64.mul(shortfall(a, root, root), f64.const(NUDGE)),
        i32.divS(exponent, i32.const(2)),
      ),
    ];
  },
});

const narrowing = (round: Routine): Routine => ({
  parameters: [I32, F64],
  result: F64,
  body: (_, mode, a) => [
    when(isZeroOrNotFinite(a), returns(a)),
    call(round, mode, a, f64.const(0), i32.const(0)),
  ],
});

const fromInteger = (round: Routine): Routine => ({
  parameters: [I32, I64, I32],
  result: F64,
  body: (local, mode, integer, isSigned) => {
    const [upper, high, low] = [local(F64), local(F64), local(F64)];
    // Without its last 11 bits, a 64-bit integer converts exactly.
    const upperBits = i64.and(integer, i64.const(-2048n));
    return [
      when(i64.eqz(integer), returns(f64.const(0))),
      set(upper, select(isSigned, f64.fromSigned(upperBits), f64.fromUnsigned(upperBits))),
      twoSum(high, low, upper, f64.fromUnsigned(i64.and(integer, i64.const(2047n)))),
      call(round, mode, high, low, i32.const(0)),
    ];
  },
});

/** The routines that round to one format. Each takes the mode first. */
export type RoundedRoutines = Record<"fma" | "divide" | "sqrt" | "narrow" | "fromInteger", Routine>;

/** For any format that embeds in binary64. */
export function roundedRoutines(precision: number, greatestExponent: number): RoundedRoutines {
  const largest = (2 - 2 ** (1 - precision)) * 2 ** greatestExponent;
  const round = roundingOf(precision, 1 - greatestExponent, largest);
  return {
    fma: fusedMultiplyAdd(round),
    divide: division(round),
    sqrt: squareRoot(round),
    narrow: narrowing(round),
    fromInteger: fromInteger(round),
  };
}

export const roundedSum = ({ fma }: RoundedRoutines, mode: Code, x: Code, y: Code): Code =>
  call(fma, mode, x, f64.const(1), y);

/** The addend is the zero that leaves the sign of a zero product alone. */
export const roundedProduct = ({ fma }: RoundedRoutines, mode: Code, x: Code, y: Code): Code =>
  call(fma, mode, x, y, select(isMode(mode, "RTN"), f64.const(0), f64.const(-0)));

export const ROUND_TO_INTEGRAL: Routine = {
  parameters: [I32, F64],
  result: F64,
  body: (_, mode, x) => [
    when(isMode(mode, "RTZ"), returns(f64.trunc(x))),
    when(isMode(mode, "RTP"), returns(f64.ceil(x))),
    when(isMode(mode, "RTN"), returns(f64.floor(x))),
    when(
      i32.and(isMode(mode, "RNA"), f64.eq(f64.abs(f64.sub(x, f64.trunc(x))), f64.const(0.5))),
      returns(f64.add(x, f64.copysign(f64.const(0.5), x))),
    ),
    f64.nearest(x),
  ],
};

/** Binary long division. Every subtraction is of two values within a factor of two, and so is exact. */
export const REMAINDER: Routine = {
  parameters: [F64, F64],
  result: F64,
  body: (local, x, y) => {
    const [rest, multiple, odd, steps] = [local(F64), local(F64), local(I32), local(I32)];
    const twiceRest = f64.add(rest, rest);
    return [
      when(i32.or(i32.eqz(isFinite64(x)), i32.or(isZero64(y), f64.ne(y, y))), returns(f64.const(Number.NaN))),
      when(i32.or(isZero64(x), i32.eqz(isFinite64(y))), returns(x)),
      [set(rest, f64.abs(x)), set(y, f64.abs(y)), set(steps, i32.sub(exponentOf(x), exponentOf(y)))],
      set(multiple, scale(y, steps)),
      loopWhile(
        i32.gtS(steps, i32.const(-1)),
        set(odd, f64.ge(rest, multiple)),
        set(rest, select(odd, f64.sub(rest, multiple), rest)),
        set(multiple, f64.mul(multiple, f64.const(0.5))),
        set(steps, i32.sub(steps, i32.const(1))),
      ),
      when(i32.or(f64.gt(twiceRest, y), i32.and(f64.eq(twiceRest, y), odd)), set(rest, f64.sub(rest, y))),
      select(isNegative64(x), f64.neg(rest), rest),
    ];
  },
};
