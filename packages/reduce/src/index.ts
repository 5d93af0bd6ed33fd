export type { Answer, FlatAnswer, FlatProblem, Host } from "./host.js";
export { solveByReducing } from "./solve.js";
