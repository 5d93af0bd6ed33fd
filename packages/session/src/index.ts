export {
  type EngineName,
  OPTIMIZER_NAMES,
  type OptimizerChoice,
  OptimizerError,
  OptionError,
  type Progress,
  type ProofName,
  type Stage,
  type Strategy,
  type Technique,
  type Verdict,
} from "@stagesat/pipeline";
export {
  binaryFormatOf,
  type CommandText,
  decodeScript,
  InputError,
  nearestName,
  streamDecoder,
} from "@stagesat/smtlib";
export { Constraints, type Solution, type Valuation } from "./builder/constraints.js";
export type {
  BitVector,
  BitVectorOperand,
  Condition,
  Float,
  FloatFormat,
  Operand,
  Rounding,
} from "./builder/types.js";
export type { Fallback } from "./fallback.js";
export { VERSION } from "./info.js";
export {
  checkOptions,
  OPTIONS,
  type OptionDescription,
  type OptionName,
  type SolverOptions,
} from "./options.js";
export {
  type AssertionReference,
  type CheckResult,
  type FallbackReport,
  type GoalReference,
  type JsonResult,
  type JsonValue,
  type ObjectiveResult,
  type Reply,
  type ResultStatistics,
  toJsonResult,
  type UnusedAssertion,
  type Violation,
} from "./result.js";
export { Session, type SessionOptions } from "./session.js";
export { type SolveOptions, solve } from "./solve.js";
export type { ModelValue, ModelValues } from "./values.js";
