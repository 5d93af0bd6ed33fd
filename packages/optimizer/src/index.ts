export { checkConformance } from "./conformance.js";
export type { Coordinate, Optimizer, Point, Problem, Random, Residuals, Result, Run } from "./contract.js";
export {
  type ContinuousContext,
  defineContinuousOptimizer,
  defineOptimizer,
  type Search,
  type SearchContext,
} from "./define.js";
export { type MinimizeOptions, type Minimum, minimize, type PlainFunction } from "./minimize.js";
export { floatIndices, PointEditor } from "./point.js";
export { randomBelow, randomItem, randomStep, seededRandom } from "./random.js";
