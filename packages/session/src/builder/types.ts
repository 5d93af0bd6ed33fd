// Expressions, as a program sees them. The format or the width is in the type, so mixing two is a compile-time error.
import type { FormatOfWidth, Span, Sum, WidthOfFormat } from "./widths.js";

export type FloatFormat = "binary16" | "binary32" | "binary64";

/** To nearest with ties to even (the default) or away, and toward +∞, −∞ or zero. */
export type Rounding = "RNE" | "RNA" | "RTP" | "RTN" | "RTZ";

/** A plain number stands for the nearest value of the format. */
export type Operand<Format extends FloatFormat> = Float<Format> | number;

export interface Condition {
  not(): Condition;
  and(...others: Condition[]): Condition;
  or(...others: Condition[]): Condition;
  implies(other: Condition): Condition;
  /** `this ? chosen : otherwise`. */
  choose<Format extends FloatFormat>(
    chosen: Float<Format>,
    otherwise: Operand<NoInfer<Format>>,
  ): Float<Format>;
  choose<Width extends number>(
    chosen: BitVector<Width>,
    otherwise: BitVectorOperand<NoInfer<Width>>,
  ): BitVector<Width>;
}

export interface Float<Format extends FloatFormat = "binary64"> {
  readonly format: Format;

  add(other: Operand<Format>, rounding?: Rounding): Float<Format>;
  sub(other: Operand<Format>, rounding?: Rounding): Float<Format>;
  mul(other: Operand<Format>, rounding?: Rounding): Float<Format>;
  div(other: Operand<Format>, rounding?: Rounding): Float<Format>;
  /** `this · factor + addend`, rounded once. */
  fma(factor: Operand<Format>, addend: Operand<Format>, rounding?: Rounding): Float<Format>;
  sqrt(rounding?: Rounding): Float<Format>;
  /** To a whole number: `"RTN"` is `Math.floor`, `"RTP"` is `Math.ceil` and `"RTZ"` is `Math.trunc`. */
  round(rounding?: Rounding): Float<Format>;
  /** IEEE 754's remainder, which is not JavaScript's `%`. */
  rem(other: Operand<Format>): Float<Format>;
  /** Unlike `Math.min` and `Math.max`, these ignore an operand that is NaN. */
  min(other: Operand<Format>): Float<Format>;
  max(other: Operand<Format>): Float<Format>;
  neg(): Float<Format>;
  abs(): Float<Format>;
  to<Target extends FloatFormat>(format: Target, rounding?: Rounding): Float<Target>;
  /** To an integer, by default toward zero. For NaN and values out of range, the solver may choose any result. */
  toSigned<Width extends number>(width: Width, rounding?: Rounding): BitVector<Width>;
  toUnsigned<Width extends number>(width: Width, rounding?: Rounding): BitVector<Width>;
  /** The IEEE 754 bit pattern. For NaN, the solver may choose that of any NaN. */
  toBits(): BitVector<WidthOfFormat[Format]>;

  /** These five are JavaScript's `<`, `<=`, `>`, `>=` and `===`: all are false of NaN. */
  lt(other: Operand<Format>): Condition;
  le(other: Operand<Format>): Condition;
  gt(other: Operand<Format>): Condition;
  ge(other: Operand<Format>): Condition;
  eq(other: Operand<Format>): Condition;
  /** `Object.is`: NaN is itself, and the two zeros differ. */
  is(other: Operand<Format>): Condition;
  /** `low <= this && this <= high`. */
  between(low: Operand<Format>, high: Operand<Format>): Condition;

  isNaN(): Condition;
  isInfinite(): Condition;
  isFinite(): Condition;
  isZero(): Condition;
  isSubnormal(): Condition;
  isNormal(): Condition;
  /** True of −0, and false of NaN. */
  isNegative(): Condition;
}

/** A plain integer must fit the width: as signed or as unsigned, or as the method reads it if it has a sign. */
export type BitVectorOperand<Width extends number> = BitVector<Width> | bigint | number;

/** A word of bits with no sign of its own. Where a sign matters, a method that begins with `s` reads two's complement. */
export interface BitVector<Width extends number = number> {
  readonly width: Width;

  /** These four wrap around. */
  add(other: BitVectorOperand<Width>): BitVector<Width>;
  sub(other: BitVectorOperand<Width>): BitVector<Width>;
  mul(other: BitVectorOperand<Width>): BitVector<Width>;
  neg(): BitVector<Width>;
  /** Toward zero. Division by zero gives all ones, or 1 in `sdiv` of a negative value. */
  udiv(other: BitVectorOperand<Width>): BitVector<Width>;
  sdiv(other: BitVectorOperand<Width>): BitVector<Width>;
  /** JavaScript's `%`. A divisor of zero gives `this`. */
  urem(other: BitVectorOperand<Width>): BitVector<Width>;
  srem(other: BitVectorOperand<Width>): BitVector<Width>;

  not(): BitVector<Width>;
  and(other: BitVectorOperand<Width>): BitVector<Width>;
  or(other: BitVectorOperand<Width>): BitVector<Width>;
  xor(other: BitVectorOperand<Width>): BitVector<Width>;
  /** `<<`, `>>>` and `>>`. Unlike JavaScript's, a count of the width or more shifts every bit out. */
  shl(count: BitVectorOperand<Width>): BitVector<Width>;
  lshr(count: BitVectorOperand<Width>): BitVector<Width>;
  ashr(count: BitVectorOperand<Width>): BitVector<Width>;

  eq(other: BitVectorOperand<Width>): Condition;
  ult(other: BitVectorOperand<Width>): Condition;
  ule(other: BitVectorOperand<Width>): Condition;
  ugt(other: BitVectorOperand<Width>): Condition;
  uge(other: BitVectorOperand<Width>): Condition;
  slt(other: BitVectorOperand<Width>): Condition;
  sle(other: BitVectorOperand<Width>): Condition;
  sgt(other: BitVectorOperand<Width>): Condition;
  sge(other: BitVectorOperand<Width>): Condition;

  /** The bits from `high` down to `low`, both included. Bit 0 is the lowest. */
  extract<High extends number, Low extends number>(high: High, low: Low): BitVector<Span<High, Low>>;
  /** `this` gives the high bits. */
  concat<Other extends number>(low: BitVector<Other>): BitVector<Sum<Width, Other>>;
  /** These two take the width of the result. */
  zeroExtend<Target extends number>(width: Target): BitVector<Target>;
  signExtend<Target extends number>(width: Target): BitVector<Target>;

  /** The float nearest to this integer, or the one that `rounding` says. */
  signedToFloat<Format extends FloatFormat>(format: Format, rounding?: Rounding): Float<Format>;
  unsignedToFloat<Format extends FloatFormat>(format: Format, rounding?: Rounding): Float<Format>;
  /** The float that has this bit pattern. */
  asFloat<Format extends FormatOfWidth<Width>>(format: Format): Float<Format>;
}
