// Expressions, as a program sees them. The format is in the type, so mixing two is a compile-time error.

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
