// Theorems about rounding that need no side condition on values. Those that do are in `refute`.
import {
  embedsIn,
  type FloatSort,
  formatOf,
  isConstant,
  type Operator,
  softfloat,
  type Term,
  type TermStore,
} from "@stagesat/terms";
import type { Rule } from "./rule.js";

const modeOf = (mode: Term): softfloat.RoundingMode | undefined =>
  isConstant(mode) ? softfloat.ROUNDING_MODES[Number(mode.value)] : undefined;

/** The mode that rounds −x to the negation of what this one rounds x to. */
function mirrored(store: TermStore, mode: Term): Term | undefined {
  const name = modeOf(mode);
  return name && store.mode(name === "RTP" ? "RTN" : name === "RTN" ? "RTP" : name);
}

const isNegation = ({ operator }: Term): boolean => operator === "fp.neg";
const isUpOrDown = (mode: Term): boolean => modeOf(mode) === "RTP" || modeOf(mode) === "RTN";

/** The same value in a narrower format, if the term was widened from that or is a constant that fits it. */
function narrowed(store: TermStore, term: Term, format: FloatSort): Term | undefined {
  const inner = isNegation(term) ? term.operands[0] : term;
  if (inner.operator === "fp.from_float" && inner.operands[1].sort === format)
    return inner === term ? inner.operands[1] : store.make("fp.neg", [inner.operands[1]]);
  if (!isConstant(term)) return undefined;
  const value = softfloat.convert(formatOf(term), format, "RNE", term.value);
  return softfloat.convert(format, formatOf(term), "RNE", value) === term.value
    ? store.constant(format, value)
    : undefined;
}

const leastNormalExponent = ({ exponentBits }: FloatSort): number => 2 - 2 ** (exponentBits - 1);

/** Over twice the digits, even where the narrow format is about to round to zero. */
const isRoomy = (wide: FloatSort, narrow: FloatSort): boolean =>
  wide.significandBits >= 2 * narrow.significandBits + 2 &&
  leastNormalExponent(wide) < leastNormalExponent(narrow) - narrow.significandBits;

export const ROUNDING_RULES: readonly Rule[] = [
  {
    name: "innocuous double rounding",
    operators: ["fp.from_float"],
    // Rounding twice in one direction is rounding once. To nearest, Figueroa's theorem says that a result of
    // these four operations is never so close to a tie that a format of over twice the digits makes it one.
    apply(term, { make, store }) {
      const [outer, wide] = term.operands;
      const [format, [inner, ...operands]] = [formatOf(term), wide.operands];
      if (!["fp.add", "fp.mul", "fp.div", "fp.sqrt"].includes(wide.operator) || inner !== outer)
        return undefined;
      const isDirected = isUpOrDown(outer) || modeOf(outer) === "RTZ";
      if (!embedsIn(format, formatOf(wide)) || !(isDirected || isRoomy(formatOf(wide), format)))
        return undefined;
      const sources = operands.map((operand) => narrowed(store, operand, format));
      return (
        sources.every((source) => source !== undefined) &&
        make(wide.operator as Operator, [outer, ...sources])
      );
    },
  },
  {
    name: "rounding a negation",
    operators: ["fp.roundToIntegral", "fp.from_float"],
    // Neither changes the sign, a zero's included.
    apply({ operator, operands: [mode, x], indices }, { make, store }) {
      const mirror = isNegation(x) && mirrored(store, mode);
      return mirror && make("fp.neg", [make(operator as Operator, [mirror, x.operands[0]], indices)]);
    },
  },
  {
    name: "directed rounding of negations",
    operators: ["fp.add", "fp.mul", "fp.div"],
    // An exact sum of zero is −0 when rounding down and +0 otherwise, so for sums this holds in these two modes alone.
    apply({ operator, operands: [mode, ...operands] }, { make, store }) {
      if (!isUpOrDown(mode) || operands.filter(isNegation).length !== (operator === "fp.add" ? 2 : 1))
        return undefined;
      const plain = operands.map((operand) => (isNegation(operand) ? operand.operands[0] : operand));
      return make("fp.neg", [make(operator as Operator, [mirrored(store, mode) as Term, ...plain])]);
    },
  },
];
