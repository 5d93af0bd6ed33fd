export { CircuitTooLarge } from "@stagesat/circuits";
export {
  type BitAnswer,
  BitBlaster,
  type BitBlasterOptions,
  type Guidance,
  MOST_GATES,
} from "./bit-blaster.js";
export { dimacsOf } from "./dimacs.js";
export type { Interval } from "./ranges.js";
export { SatSolverFailure } from "./sat-solver.js";
export { gatesFor } from "./size.js";
