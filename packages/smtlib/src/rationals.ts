// Constant real and integer expressions, which may appear as the argument of `to_fp`.
import { Fault, refusal } from "./errors.js";
import type { Expression } from "./expression.js";
import { LIMITS } from "./limits.js";

/** The denominator is positive. */
export interface Rational {
  readonly numerator: bigint;
  readonly denominator: bigint;
}

/** Hexadecimal digits are counted, since decimal ones are slow to find. */
const isTooLong = (value: bigint): boolean => value.toString(16).length > 2 * LIMITS.digits;

function scaled(
  { numerator, denominator }: Rational,
  base: bigint,
  exponent: number,
  at: Expression,
): Rational {
  if (!(Math.abs(exponent) <= LIMITS.digits))
    throw new Fault(`this exponent is beyond the limit of ${LIMITS.digits}`, at);
  const power = base ** BigInt(Math.abs(exponent));
  return exponent < 0
    ? { numerator, denominator: denominator * power }
    : { numerator: numerator * power, denominator };
}

/** Reads a numeral or a decimal. A leading minus and an exponent are accepted too. */
export function readRational(text: string, at: Expression): Rational | undefined {
  const match = /^(-?\d+)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/.exec(text);
  if (!match) return undefined;
  if (text.length > LIMITS.digits)
    throw new Fault(`this number is beyond the limit of ${LIMITS.digits} digits`, at);
  const [, whole, fraction = "", exponent = "0"] = match;
  const digits = { numerator: BigInt(whole + fraction), denominator: 10n ** BigInt(fraction.length) };
  return scaled(digits, 10n, Number(exponent), at);
}

/** Z3's `(to_fp mode significand exponent)`. */
export function timesPowerOfTwo(significand: Rational, exponent: Rational, at: Expression): Rational {
  if (exponent.numerator % exponent.denominator !== 0n)
    throw new Fault("the exponent of to_fp must be an integer", at);
  return scaled(significand, 2n, Number(exponent.numerator / exponent.denominator), at);
}

const negated = ({ numerator, denominator }: Rational): Rational => ({ numerator: -numerator, denominator });

const sum = (a: Rational, b: Rational): Rational => ({
  numerator: a.numerator * b.denominator + b.numerator * a.denominator,
  denominator: a.denominator * b.denominator,
});

const product = (a: Rational, b: Rational): Rational => ({
  numerator: a.numerator * b.numerator,
  denominator: a.denominator * b.denominator,
});

function reciprocal({ numerator, denominator }: Rational, at: Expression): Rational {
  if (numerator === 0n) throw refusal("division of a real by zero is", at);
  return numerator < 0n
    ? { numerator: -denominator, denominator: -numerator }
    : { numerator: denominator, denominator: numerator };
}

const OPERATIONS = new Map<string, (a: Rational, b: Rational, at: Expression) => Rational>([
  ["+", sum],
  ["-", (a, b) => sum(a, negated(b))],
  ["*", product],
  ["/", (a, b, at) => product(a, reciprocal(b, at))],
]);

/** Undefined when the symbol is not one of the four operations or `to_real`. */
export function applyToRationals(
  symbol: string,
  operands: readonly Rational[],
  at: Expression,
): Rational | undefined {
  if (operands.length === 1 && symbol === "to_real") return operands[0];
  if (operands.length === 1 && symbol === "-") return negated(operands[0]);
  const operation = OPERATIONS.get(symbol);
  if (!operation) return undefined;
  return operands.reduce((a, b) => {
    const result = operation(a, b, at);
    if (!isTooLong(result.numerator) && !isTooLong(result.denominator)) return result;
    throw new Fault(`this fraction is beyond the limit of ${LIMITS.digits} digits`, at);
  });
}
