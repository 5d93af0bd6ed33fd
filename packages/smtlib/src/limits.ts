/** Each is far above real use. Below them, time and memory grow in line with the shared graph. */
export const LIMITS = {
  /** Characters in one command. */
  commandLength: 64 * 2 ** 20,
  /** Open parentheses. */
  nesting: 500_000,
  /** Terms alive at once, after `define-fun` is expanded. They count by their weight. */
  terms: 4_000_000,
  /** Steps that one use of a function may repeat, if only sharing could keep it within the limit above. */
  doubtfulTerms: 200_000,
  /** Names and parentheses in a sort, after `define-sort` with parameters is expanded. Reading one recurses. */
  sortParts: 500,
  /** An array or a datatype with more parts than this, or nested deeper, is of no use in an assertion. */
  compoundParts: 100_000,
  compoundDepth: 40,
  /** Variables of quantifiers and lambdas in force at one place. */
  boundVariables: 2000,
  /** Characters in one reply. */
  replyLength: 64 * 2 ** 20,
  /** Digits of a number, of a constant fraction, and the size of a literal's exponent. */
  digits: 100_000,
  /** Levels of `push`. */
  levels: 1_000_000,
} as const;
