// Error-free steps on binary64, from which the other rounding modes are built.
import {
  type Code,
  call,
  F64,
  f64,
  fromPattern,
  I32,
  i32,
  i64,
  type Local,
  type Routine,
  returns,
  select,
  set,
  when,
} from "./code.js";

export const isFinite64 = (x: Code): Code => f64.lt(f64.abs(x), f64.const(Number.POSITIVE_INFINITY));
export const isZero64 = (x: Code): Code => f64.eq(x, f64.const(0));
export const isNegative64 = (x: Code): Code => f64.lt(x, f64.const(0));
export const isZeroOrNotFinite = (x: Code): Code => i32.or(isZero64(x), i32.eqz(isFinite64(x)));
export const atLeast = (n: Code, least: Code): Code => select(i32.ltS(n, least), least, n);
export const atMost = (n: Code, most: Code): Code => select(i32.gtS(n, most), most, n);
export const minus = (n: Code): Code => i32.sub(i32.const(0), n);

const exponentField = (x: Code): Code => i32.wrap(i64.shrU(i64.fromF64Bits(f64.abs(x)), i64.const(52n)));
const powerOfTwo = (n: Code): Code =>
  fromPattern(F64, i64.shl(i64.extendS(i32.add(n, i32.const(1023))), i64.const(52n)));

const EXPONENT: Routine = {
  parameters: [F64],
  result: I32,
  body: (_, x) => [
    when(exponentField(x), returns(i32.sub(exponentField(x), i32.const(1023)))),
    i32.sub(exponentField(f64.mul(x, f64.const(2 ** 64))), i32.const(1023 + 64)),
  ],
};

const SCALE: Routine = {
  parameters: [F64, I32],
  result: F64,
  body: (local, x, n) => {
    const third = local(I32);
    return [
      set(n, atLeast(atMost(n, i32.const(3000)), i32.const(-3000))),
      set(third, i32.divS(n, i32.const(3))),
      f64.mul(
        f64.mul(f64.mul(x, powerOfTwo(third)), powerOfTwo(third)),
        powerOfTwo(i32.sub(n, i32.add(third, third))),
      ),
    ];
  },
};

/** ⌊log₂|x|⌋, for x finite and not zero. */
export const exponentOf = (x: Code): Code => call(EXPONENT, x);

/** x · 2^n, exact whenever the result can be represented. */
export const scale = (x: Code, n: Code): Code => call(SCALE, x, n);

/** Knuth's two-sum: a + b = sum + error exactly. Neither output may be an input. */
export const twoSum = (sum: Local, error: Local, a: Code, b: Code): Code => [
  set(sum, f64.add(a, b)),
  set(error, f64.sub(sum, a)),
  set(error, f64.add(f64.sub(a, f64.sub(sum, error)), f64.sub(b, error))),
];

const upperHalf = (x: Code): Code => {
  const spread = f64.mul(x, f64.const(2 ** 27 + 1));
  return f64.sub(spread, f64.sub(spread, x));
};

/** Dekker's product: a · b minus its rounded value, exactly, for a and b near 1. */
export const PRODUCT_ERROR: Routine = {
  parameters: [F64, F64],
  result: F64,
  body: (local, a, b) => {
    const [aHigh, bHigh] = [local(F64), local(F64)];
    const [aLow, bLow] = [f64.sub(a, aHigh), f64.sub(b, bHigh)];
    return [
      set(aHigh, upperHalf(a)),
      set(bHigh, upperHalf(b)),
      [f64.mul(aHigh, bLow), f64.mul(aLow, bHigh), f64.mul(aLow, bLow)].reduce(
        (sum, term) => f64.add(sum, term),
        f64.sub(f64.mul(aHigh, bHigh), f64.mul(a, b)),
      ),
    ];
  },
};

/** a + b rounded to odd, which keeps enough of the exact sum for a later, coarser rounding. */
export const ADD_TO_ODD: Routine = {
  parameters: [F64, F64],
  result: F64,
  body: (local, a, b) => {
    const [sum, error] = [local(F64), local(F64)];
    const towardZero = i64.extendU(i32.eqz(i32.eq(isNegative64(sum), isNegative64(error))));
    return [
      twoSum(sum, error, a, b),
      when(isZero64(error), returns(sum)),
      fromPattern(F64, i64.or(i64.sub(i64.fromF64Bits(sum), towardZero), i64.const(1n))),
    ];
  },
};
