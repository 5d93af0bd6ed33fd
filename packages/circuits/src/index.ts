export { type ClauseSink, Clauses } from "./clauses.js";
export * as exponent from "./floats/exponent.js";
export * as float from "./floats/index.js";
export type { Mode } from "./floats/round.js";
export type { Float } from "./floats/unpacked.js";
export { type Bit, bitOf, CircuitTooLarge, FALSE, Gates, not, simulate, TRUE } from "./gates.js";
export * as word from "./words/index.js";
export type { Word } from "./words/word.js";
