/** Each is far above real use. Below them, time and memory grow in line with the input. */
export const LIMITS = {
  /** Characters in one command. */
  commandLength: 64 * 2 ** 20,
  /** Open parentheses. */
  nesting: 500_000,
  /** Terms alive at once, after `define-fun` is expanded. */
  terms: 4_000_000,
  /** Digits of a number, of a constant fraction, and the size of a literal's exponent. */
  digits: 100_000,
  /** Levels of `push`. */
  levels: 1_000_000,
} as const;
