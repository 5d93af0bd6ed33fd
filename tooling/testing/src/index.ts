export { runCapped } from "./capped.js";
export { rastrigin, rosenbrock, shiftedSphere } from "./functions.js";
export { type Sample, TermGenerator, type Vocabulary } from "./generator.js";
export { everyModel, findModel, randomModel, totalWidth } from "./models.js";
export { outsizedScript } from "./outsized-scripts.js";
export { findProgram, skip } from "./programs.js";
export { scaled } from "./scale.js";
export { everyValue, randomValue } from "./values.js";
export { askZ3 } from "./z3.js";
