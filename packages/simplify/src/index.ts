export { independentComponents } from "./components.js";
export { assertionsBehind, dependsOn, type Fact, type Origin } from "./fact.js";
export { asFacts, type Simplified, type SimplifyOptions, simplify } from "./simplify.js";
export { type Replacement, Substitution } from "./substitution.js";
