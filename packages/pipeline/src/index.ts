export { ulpsFromHolding } from "@stagesat/objective";
export { Clock, type Guard, Interruption } from "./clock.js";
export { type DecideOptions, decide } from "./decide.js";
export { OptimizerError, OptionError } from "./errors.js";
export { OPTIMIZER_NAMES, type OptimizerChoice, type OptimizerReference } from "./optimizers.js";
export type {
  CircuitSize,
  Decision,
  Objective,
  Optimum,
  Outcome,
  Phase,
  Progress,
  ProofName,
  Statistics,
  Verdict,
} from "./outcome.js";
export {
  type EngineName,
  type PlanOptions,
  STAGES,
  STRATEGIES,
  type Stage,
  type Strategy,
  TECHNIQUES,
  type Technique,
} from "./plan.js";
