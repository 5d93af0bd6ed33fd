// The one table of primitive operators: what each accepts, what it yields, and its exact meaning.
// The rest of SMT-LIB's operators are abbreviations of these.
import * as float from "@stagesat/softfloat";
import { SortError } from "./errors.js";
import type { Expected, Signature } from "./signature.js";
import { BOOL, bitVectorSort, type FloatSort, floatSort, type Sort, wideFloatSort } from "./sort.js";

type Values = readonly bigint[];

/** The parts of an application that its meaning depends on, beside the operands' values. */
export interface Application {
  readonly sort: Sort;
  readonly operands: readonly { readonly sort: Sort }[];
  readonly indices: readonly number[];
}

export interface Primitive extends Signature {
  /** The SMT-LIB symbol, where it is not the operator's name. */
  readonly symbol?: string;
  result(sorts: readonly Sort[], indices: readonly number[]): Sort;
  /** Undefined where the theory leaves the result unspecified. */
  evaluate(values: Values, application: Application): bigint | undefined;
}

const truth = (holds: boolean): bigint => (holds ? 1n : 0n);
const mode = (value: bigint): float.RoundingMode => float.ROUNDING_MODES[Number(value)];
const lastSort = (sorts: readonly Sort[]): Sort => sorts[sorts.length - 1];
const lastOperand = ({ operands }: Application): Sort => operands[operands.length - 1].sort;

const logical = (operands: Expected[], holds: (values: Values) => boolean, variadic = false): Primitive => ({
  operands,
  variadic,
  result: () => BOOL,
  evaluate: (values) => truth(holds(values)),
});

const floatOperator = (
  operands: Expected[],
  compute: (format: FloatSort, values: Values) => bigint | undefined,
): Primitive => ({
  operands,
  result: lastSort,
  evaluate: (values, { sort }) => compute(sort as FloatSort, values),
});

const floatPredicate = (
  operands: Expected[],
  holds: (format: FloatSort, x: bigint, y: bigint) => boolean,
): Primitive => ({
  operands,
  result: () => BOOL,
  evaluate: ([x, y], application) => truth(holds(lastOperand(application) as FloatSort, x, y)),
});

const classifier = (kind: float.FloatClass): Primitive =>
  floatPredicate(["float"], (format, x) => float.classify(format, x) === kind);

const extremum = (direction: number): Primitive =>
  floatOperator(["float", "same"], (format, [x, y]) => {
    if (float.isNan(format, x)) return y;
    if (float.isNan(format, y)) return x;
    const order = float.compare(format, x, y);
    if (order === 0 && x !== y) return undefined;
    return order * direction > 0 ? x : y;
  });

const toFloat = (
  symbol: string,
  from: Expected,
  compute: (format: FloatSort, rounding: float.RoundingMode, x: bigint, source: Sort) => bigint,
): Primitive => ({
  symbol,
  operands: ["mode", from],
  indices: 2,
  result: (_, [exponentBits, significandBits]) => wideFloatSort(exponentBits, significandBits),
  evaluate: ([m, x], application) =>
    compute(application.sort as FloatSort, mode(m), x, lastOperand(application)),
});

const toBitVector = (signed: boolean): Primitive => ({
  operands: ["mode", "float"],
  indices: 1,
  result: (_, [width]) => bitVectorSort(width),
  evaluate: ([m, x], application) => {
    const { width } = application.sort;
    const integer = float.toInteger(lastOperand(application) as FloatSort, mode(m), x, width, signed);
    return integer === undefined ? undefined : BigInt.asUintN(width, integer);
  },
});

const bitVectorOperator = (
  arity: 1 | 2,
  compute: (x: bigint, y: bigint, width: number) => bigint,
): Primitive => ({
  operands: arity === 1 ? ["bitvec"] : ["bitvec", "same"],
  result: lastSort,
  evaluate: ([x, y], { sort: { width } }) => BigInt.asUintN(width, compute(x, y, width)),
});

const shiftCount = (count: bigint, width: number): bigint => (count < width ? count : BigInt(width));

const TABLE = {
  not: logical(["bool"], ([x]) => x === 0n),
  and: logical(["bool"], (values) => !values.includes(0n), true),
  or: logical(["bool"], (values) => values.includes(1n), true),
  // NaN is canonical, so identity of values is identity of patterns.
  "=": logical(["any", "same"], ([x, y]) => x === y),
  ite: {
    operands: ["bool", "any", "same"],
    result: lastSort,
    evaluate: ([condition, x, y]) => (condition === 1n ? x : y),
  },

  "fp.abs": floatOperator(["float"], (f, [x]) => float.abs(f, x)),
  "fp.neg": floatOperator(["float"], (f, [x]) => float.negate(f, x)),
  "fp.add": floatOperator(["mode", "float", "same"], (f, [m, x, y]) => float.add(f, mode(m), x, y)),
  "fp.mul": floatOperator(["mode", "float", "same"], (f, [m, x, y]) => float.multiply(f, mode(m), x, y)),
  "fp.div": floatOperator(["mode", "float", "same"], (f, [m, x, y]) => float.divide(f, mode(m), x, y)),
  "fp.fma": floatOperator(["mode", "float", "same", "same"], (f, [m, x, y, z]) =>
    float.fusedMultiplyAdd(f, mode(m), x, y, z),
  ),
  "fp.sqrt": floatOperator(["mode", "float"], (f, [m, x]) => float.squareRoot(f, mode(m), x)),
  "fp.rem": floatOperator(["float", "same"], (f, [x, y]) => float.remainder(f, x, y)),
  "fp.roundToIntegral": floatOperator(["mode", "float"], (f, [m, x]) => float.roundToIntegral(f, mode(m), x)),
  "fp.min": extremum(-1),
  "fp.max": extremum(1),

  "fp.leq": floatPredicate(["float", "same"], (f, x, y) => float.compare(f, x, y) <= 0),
  "fp.lt": floatPredicate(["float", "same"], (f, x, y) => float.compare(f, x, y) < 0),
  "fp.eq": floatPredicate(["float", "same"], (f, x, y) => float.compare(f, x, y) === 0),
  "fp.isNormal": classifier("normal"),
  "fp.isSubnormal": classifier("subnormal"),
  "fp.isZero": classifier("zero"),
  "fp.isInfinite": classifier("infinite"),
  "fp.isNaN": classifier("nan"),
  "fp.isNegative": floatPredicate(["float"], (f, x) => float.hasSignBit(f, x)),
  "fp.isPositive": floatPredicate(["float"], (f, x) => !float.hasSignBit(f, x) && !float.isNan(f, x)),

  "fp.from_bits": {
    symbol: "to_fp",
    operands: ["bitvec"],
    indices: 2,
    result: ([source], [exponentBits, significandBits]) => {
      const sort = floatSort(exponentBits, significandBits);
      if (source.width === sort.width) return sort;
      throw new SortError(`to_fp needs ${sort.width} bits to make ${sort.name}, not ${source.width}`);
    },
    evaluate: ([x], { sort }) => float.canonical(sort as FloatSort, x),
  },
  "fp.from_float": toFloat("to_fp", "float", (f, m, x, source) =>
    float.convert(source as FloatSort, f, m, x),
  ),
  "fp.from_sbv": toFloat("to_fp", "bitvec", (f, m, x, { width }) =>
    float.fromRational(f, m, BigInt.asIntN(width, x)),
  ),
  "fp.from_ubv": toFloat("to_fp_unsigned", "bitvec", (f, m, x) => float.fromRational(f, m, x)),
  "fp.to_ubv": toBitVector(false),
  "fp.to_sbv": toBitVector(true),
  "fp.to_ieee_bv": {
    operands: ["float"],
    result: ([source]) => bitVectorSort(source.width),
    evaluate: ([x], application) => (float.isNan(lastOperand(application) as FloatSort, x) ? undefined : x),
  },

  concat: {
    operands: ["bitvec", "bitvec"],
    result: ([high, low]) => bitVectorSort(high.width + low.width),
    evaluate: ([high, low], application) => (high << BigInt(lastOperand(application).width)) | low,
  },
  extract: {
    operands: ["bitvec"],
    indices: 2,
    result: ([source], [high, low]) => {
      if (high < source.width && low <= high && low >= 0) return bitVectorSort(high - low + 1);
      throw new SortError(`cannot extract bits ${high} down to ${low} from ${source.name}`);
    },
    evaluate: ([x], { sort, indices }) => BigInt.asUintN(sort.width, x >> BigInt(indices[1])),
  },
  sign_extend: {
    operands: ["bitvec"],
    indices: 1,
    result: ([source], [extra]) => bitVectorSort(source.width + extra),
    evaluate: ([x], application) =>
      BigInt.asUintN(application.sort.width, BigInt.asIntN(lastOperand(application).width, x)),
  },
  bvnot: bitVectorOperator(1, (x) => ~x),
  bvneg: bitVectorOperator(1, (x) => -x),
  bvand: bitVectorOperator(2, (x, y) => x & y),
  bvor: bitVectorOperator(2, (x, y) => x | y),
  bvxor: bitVectorOperator(2, (x, y) => x ^ y),
  bvadd: bitVectorOperator(2, (x, y) => x + y),
  bvmul: bitVectorOperator(2, (x, y) => x * y),
  bvudiv: bitVectorOperator(2, (x, y) => (y === 0n ? -1n : x / y)),
  bvurem: bitVectorOperator(2, (x, y) => (y === 0n ? x : x % y)),
  bvshl: bitVectorOperator(2, (x, y, width) => x << shiftCount(y, width)),
  bvlshr: bitVectorOperator(2, (x, y, width) => x >> shiftCount(y, width)),
  bvashr: bitVectorOperator(2, (x, y, width) => BigInt.asIntN(width, x) >> shiftCount(y, width)),
  bvult: logical(["bitvec", "same"], ([x, y]) => x < y),
  bvslt: {
    operands: ["bitvec", "same"],
    result: () => BOOL,
    evaluate: ([x, y], application) => {
      const { width } = lastOperand(application);
      return truth(BigInt.asIntN(width, x) < BigInt.asIntN(width, y));
    },
  },
} satisfies Record<string, Primitive>;

export type Operator = keyof typeof TABLE;
export const OPERATORS: Readonly<Record<Operator, Primitive>> = TABLE;
