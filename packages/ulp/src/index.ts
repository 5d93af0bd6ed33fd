export { fromBits, roundTo, toBits } from "./bits.js";
export type { Format } from "./format.js";
export { fromHexFloat, toHexFloat } from "./hex.js";
export { fromOrdinal, toOrdinal, ulpDistance, ulpsBetween } from "./ordinal.js";
export { nextDown, nextUp, nUlp, ulpSize } from "./step.js";
