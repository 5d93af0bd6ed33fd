export type { Answer, Enclosing, FlatAnswer, FlatProblem, Host } from "./host.js";
export { solveByReducing } from "./solve.js";
