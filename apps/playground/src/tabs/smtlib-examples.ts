// The scripts in the menu. The first is shown on arrival.
import associativity from "../examples/associativity.smt2";
import deadBranch from "../examples/dead-branch.smt2";
import lookup from "../examples/lookup.smt2";
import midpoint from "../examples/midpoint.smt2";
import orbit from "../examples/orbit.smt2";
import roundOff from "../examples/round-off.smt2";
import triangle from "../examples/triangle.smt2";

export const EXAMPLES: Readonly<Record<string, string>> = {
  "A triangle with no area (sat)": triangle,
  "Addition is not associative (sat)": associativity,
  "A table lookup out of bounds (sat)": lookup,
  "A dead branch (unsat)": deadBranch,
  "A safe midpoint (proof)": midpoint,
  "The worst round-off (maximize)": roundOff,
  "A chaotic orbit (hard)": orbit,
};
