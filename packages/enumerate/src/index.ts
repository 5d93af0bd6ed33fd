export type { Interval } from "./box.js";
export { type Enumeration, planEnumeration } from "./enumeration.js";
