// The methods of a bit-vector.
import { applySymbol, type Operator, type Term } from "@stagesat/terms";
import { describeSort, type Reading, sortOf, sortOfWidth, wholeNumber } from "./sorts.js";
import type { BitVector, BitVectorOperand, Condition, FloatFormat } from "./types.js";
import type { Wrapper } from "./wrapper.js";

export function bitVectorOf<Width extends number>(expressions: Wrapper, term: Term): BitVector<Width> {
  const { store } = expressions;
  const { width } = term.sort;
  const apply = (symbol: string, other: BitVectorOperand<Width>, reading?: Reading): Term =>
    applySymbol(store, symbol, [term, expressions.operand(other, term.sort, reading)]);
  const binary =
    (symbol: string, reading?: Reading) =>
    (other: BitVectorOperand<Width>): BitVector<Width> =>
      expressions.bitVector(apply(symbol, other, reading));
  const test =
    (symbol: string, reading?: Reading) =>
    (other: BitVectorOperand<Width>): Condition =>
      expressions.condition(apply(symbol, other, reading));
  const extend =
    (symbol: string): BitVector["zeroExtend"] =>
    (target) => {
      if (sortOfWidth(target).width < width)
        throw new RangeError(
          `cannot extend ${width} bits to ${target}: give the width of the result, or use extract`,
        );
      return expressions.bitVector(applySymbol(store, symbol, [term], [target - width]));
    };
  const cast = (operator: Operator, operands: Term[], format: FloatFormat): Term => {
    const { exponentBits, significandBits } = sortOf(format);
    return store.make(operator, operands, [exponentBits, significandBits]);
  };
  const toFloat =
    (operator: Operator): BitVector["signedToFloat"] =>
    (format, rounding) =>
      expressions.float(cast(operator, [expressions.mode(rounding), term], format), format);
  return {
    width: width as Width,
    add: binary("bvadd"),
    sub: binary("bvsub"),
    mul: binary("bvmul"),
    neg: () => expressions.bitVector(store.make("bvneg", [term])),
    udiv: binary("bvudiv", "unsigned"),
    sdiv: binary("bvsdiv", "signed"),
    urem: binary("bvurem", "unsigned"),
    srem: binary("bvsrem", "signed"),
    not: () => expressions.bitVector(store.make("bvnot", [term])),
    and: binary("bvand"),
    or: binary("bvor"),
    xor: binary("bvxor"),
    shl: binary("bvshl", "unsigned"),
    lshr: binary("bvlshr", "unsigned"),
    ashr: binary("bvashr", "unsigned"),
    eq: test("="),
    ult: test("bvult", "unsigned"),
    ule: test("bvule", "unsigned"),
    ugt: test("bvugt", "unsigned"),
    uge: test("bvuge", "unsigned"),
    slt: test("bvslt", "signed"),
    sle: test("bvsle", "signed"),
    sgt: test("bvsgt", "signed"),
    sge: test("bvsge", "signed"),
    extract(high, low) {
      const indices = [wholeNumber("the high bit", high), wholeNumber("the low bit", low)];
      return expressions.bitVector(store.make("extract", [term], indices));
    },
    concat(low) {
      const other = expressions.termOf(low);
      if (other.sort.kind !== "bitvec")
        throw new TypeError(`concat needs a bit-vector, but found ${describeSort(other.sort)}`);
      return expressions.bitVector(store.make("concat", [term, other]));
    },
    zeroExtend: extend("zero_extend"),
    signExtend: extend("sign_extend"),
    signedToFloat: toFloat("fp.from_sbv"),
    unsignedToFloat: toFloat("fp.from_ubv"),
    asFloat(format) {
      if (sortOf(format).width !== width)
        throw new TypeError(`the pattern of ${format} has ${sortOf(format).width} bits, not ${width}`);
      return expressions.float(cast("fp.from_bits", [term], format), format);
    },
  };
}
