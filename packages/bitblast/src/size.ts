// Roughly how many gates a term takes, known before any is made.
import { formatOf, isConstant, type Term } from "@stagesat/terms";

const FREE = new Set(["constant", "not", "fp.abs", "fp.neg", "concat", "extract", "sign_extend", "bvnot"]);
/** Gates for each pair of digits. */
const QUADRATIC: Partial<Record<Term["operator"], number>> = {
  bvmul: 1.5,
  bvudiv: 2,
  bvurem: 2,
  "fp.mul": 3,
  "fp.fma": 3,
  "fp.div": 3,
  "fp.sqrt": 1.5,
};
/** Gates for each bit and each stage of a shifter. */
const SHIFTING: Partial<Record<Term["operator"], number>> = {
  bvshl: 1,
  bvlshr: 1,
  bvashr: 1,
  "fp.add": 4,
  "fp.mul": 3,
  "fp.div": 3,
  "fp.fma": 10,
  "fp.roundToIntegral": 2,
  "fp.from_bits": 1,
  "fp.from_float": 1,
  "fp.from_sbv": 2,
  "fp.from_ubv": 2,
  "fp.to_sbv": 2,
  "fp.to_ubv": 2,
  "fp.to_ieee_bv": 1,
};

/** With `isAbstract`, the digits of floating-point products, quotients, roots and remainders are left out. */
export function gatesFor(term: Term, isAbstract = false): number {
  const { operator, operands, sort } = term;
  if (FREE.has(operator)) return 1 + (sort.width >> 3);
  const width = Math.max(sort.width, operands.at(-1)?.sort.width ?? 0);
  const linear = operands.length + width * (2 + Math.log2(width) * (SHIFTING[operator] ?? 0));
  const digits = sort.kind === "float" ? sort.significandBits : width;
  if (sort.kind === "float" && isAbstract) return linear;
  if (operator === "fp.rem") return linear + 15 * formatOf(term).exponentBits * digits * digits;
  const share = operands.some((operand) => operand.sort === sort && isConstant(operand)) ? 0.5 : 1;
  return linear + share * (QUADRATIC[operator] ?? 0) * digits * digits;
}
