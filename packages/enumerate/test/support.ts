import { type Interval, planEnumeration } from "@stagesat/enumerate";
import { type Sort, softfloat, type Term } from "@stagesat/terms";

/** The first model in the box, or else what the chunks amount to. */
export function decide(formulas: readonly Term[], ranges = new Map<Term, Interval>()) {
  const enumeration = planEnumeration(formulas, ranges);
  let verdict = "empty";
  for (let chunk = 0; chunk < enumeration.chunks; chunk++) {
    const outcome = enumeration.tryChunk(chunk);
    if (typeof outcome !== "string") return outcome;
    if (outcome === "unknown") verdict = outcome;
  }
  return verdict;
}

export const interval = (least: bigint, greatest: bigint, mayBeNan = false): Interval => ({
  least,
  greatest,
  mayBeNan,
});

/** The range that holds one value. */
export const only = (sort: Sort, value: bigint): Interval =>
  sort.kind === "float" && softfloat.isNan(sort, value) ? interval(1n, 0n, true) : interval(value, value);
