import { Gates, simulate, TRUE } from "@stagesat/circuits";
import { seededRandom } from "@stagesat/optimizer";
import {
  BOOL,
  bitVectorSort,
  FLOAT16,
  FLOAT32,
  FLOAT64,
  FLOAT128,
  floatSort,
  MODE,
  OPERATORS,
  TermStore,
} from "@stagesat/terms";
import { everyValue, randomValue, scaled } from "@stagesat/testing";
import { describe, expect, test } from "vitest";
import { Encoder } from "../src/encoder.js";
import { CIRCUITS } from "../src/operators.js";
import { bitsOf, constantSignal, freshSignal, isValid } from "../src/signal.js";

const tested = new Set();

/** One circuit over open operands, which is then run on values. So no gate is folded away before the test. */
function circuitOf(operator, sorts, indices = [], isOneOperand = false) {
  tested.add(operator);
  const store = new TermStore();
  const variables = sorts.map((sort, i) => store.variable(`x${i}`, sort));
  const term = store.make(operator, isOneOperand ? [...variables, variables.at(-1)] : variables, indices);
  const encoder = new Encoder({ abstracts: false, mostGates: 1e7 });
  for (const part of [...variables, term]) encoder.encode(part);
  const choice = encoder.choices.get(term);
  const result = bitsOf(encoder.signalOf(term));
  const constants = new Map();
  const bitsOfValue = (sort, value) => {
    const key = sort.name + value;
    if (!constants.has(key)) constants.set(key, bitsOf(constantSignal(sort, value)));
    return constants.get(key);
  };
  return (values) => {
    const trueBits = variables.flatMap((variable, i) => {
      const known = bitsOfValue(variable.sort, values[i]);
      return bitsOf(encoder.signalOf(variable)).filter((_, j) => known[j] === TRUE);
    });
    const holds = simulate(encoder.gates, trueBits);
    const expected = OPERATORS[operator].evaluate(isOneOperand ? [...values, values.at(-1)] : values, term);
    const isOpen = choice !== undefined && holds(choice.isOpen);
    // Every bit is compared, since each value must have just one form.
    const isRight =
      expected === undefined
        ? isOpen
        : !isOpen && bitsOfValue(term.sort, expected).every((bit, i) => (bit === TRUE) === holds(result[i]));
    if (!isRight)
      expect.fail(
        `${operator} ${indices} of ${sorts.map(({ name }, i) => `${name} ${values[i].toString(16)}`)}`,
      );
  };
}

function* tuplesOf([first, ...rest]) {
  if (!first) return yield [];
  const values = everyValue(first);
  for (const tail of tuplesOf(rest)) for (const value of values) yield [value, ...tail];
}

function* floatApplications(f, others, widths) {
  const indices = [f.exponentBits, f.significandBits];
  for (const name of "abs neg isNormal isSubnormal isZero isInfinite isNaN isNegative isPositive to_ieee_bv".split(
    " ",
  ))
    yield [`fp.${name}`, [f]];
  for (const operator of ["=", "fp.eq", "fp.leq", "fp.lt", "fp.rem", "fp.min", "fp.max"])
    yield [operator, [f, f]];
  for (const operator of ["fp.sqrt", "fp.roundToIntegral"]) yield [operator, [MODE, f]];
  for (const operator of ["fp.add", "fp.mul", "fp.div"]) {
    yield [operator, [MODE, f, f]];
    yield [operator, [MODE, f], [], true];
  }
  yield ["ite", [BOOL, f, f]];
  yield ["fp.from_bits", [bitVectorSort(f.width)], indices];
  for (const other of others) {
    yield ["fp.from_float", [MODE, other], indices];
    yield ["fp.from_float", [MODE, f], [other.exponentBits, other.significandBits]];
  }
  for (const width of widths) {
    for (const operator of ["fp.from_sbv", "fp.from_ubv"])
      yield [operator, [MODE, bitVectorSort(width)], indices];
    for (const operator of ["fp.to_sbv", "fp.to_ubv"]) yield [operator, [MODE, f], [width]];
  }
}

function* wordApplications(width) {
  const w = bitVectorSort(width);
  for (const operator of "= concat bvand bvor bvxor bvadd bvmul bvudiv bvurem bvshl bvlshr bvashr bvult bvslt".split(
    " ",
  ))
    yield [operator, [w, w]];
  for (const operator of ["bvnot", "bvneg"]) yield [operator, [w]];
  yield ["extract", [w], [width - 1, width >> 1]];
  yield ["sign_extend", [w], [3]];
}

function exhaust(applications) {
  let cases = 0;
  for (const [operator, sorts, ...rest] of applications) {
    const check = circuitOf(operator, sorts, ...rest);
    for (const values of tuplesOf(sorts)) check(values, cases++);
  }
  expect(cases).toBeGreaterThan(0);
}

function sample(applications, runs) {
  const random = seededRandom(1);
  let cases = 0;
  for (const [operator, sorts, ...rest] of applications) {
    const check = circuitOf(operator, sorts, ...rest);
    for (let run = 0; run < scaled(operator === "fp.rem" ? runs / 5 : runs); run++) {
      const values = sorts.map((sort) => randomValue(random, sort));
      // Close operands cancel.
      if (sorts.length > 2 && sorts[1] === sorts[2] && random() < 0.3) {
        const near =
          values[1] ^
          BigInt(Math.floor(random() * 8)) ^
          (BigInt(random() < 0.5) << BigInt(sorts[1].width - 1));
        values[2] = new TermStore().constant(sorts[1], near).value;
      }
      check(values, cases++);
    }
  }
  expect(cases).toBeGreaterThan(0);
}

const TINY = [
  [2, 2],
  [2, 4],
  [3, 3],
  [4, 2],
  ...(scaled(1) > 1
    ? [
        [2, 6],
        [3, 5],
        [4, 4],
        [5, 3],
        [6, 2],
      ]
    : []),
].map(([e, s]) => floatSort(e, s));

describe("on every value, in all five modes", () => {
  test.each(TINY)("$name", (format) =>
    exhaust(floatApplications(format, [...TINY, floatSort(4, 6)], [1, 2, 3, 5, 9])),
  );
  test.each([
    [2, 2],
    [2, 3],
    ...(scaled(1) > 1
      ? [
          [3, 2],
          [3, 3],
          [2, 4],
        ]
      : []),
  ])("fma with %i and %i bits", (e, s) => {
    const f = floatSort(e, s);
    exhaust([["fp.fma", [MODE, f, f, f]]]);
  });
  test.each([1, 2, 3, 5])("bit-vectors of width %i", (width) => exhaust(wordApplications(width)));
  test("connectives", () =>
    exhaust([
      ["not", [BOOL]],
      ["and", [BOOL, BOOL, BOOL]],
      ["or", [BOOL, BOOL, BOOL]],
      ["=", [MODE, MODE]],
    ]));
});

describe("on boundary and random values", () => {
  const formats = [FLOAT16, FLOAT32, FLOAT64];
  test.each([...formats, floatSort(20, 5), floatSort(3, 20)])("$name", (f) =>
    sample([...floatApplications(f, [...formats, FLOAT128], [8, 32, 64]), ["fp.fma", [MODE, f, f, f]]], 300),
  );
  test.each([13, 32, 65])("bit-vectors of width %i", (width) => sample(wordApplications(width), 100));
});

test("every operator was tested", () => expect([...tested].sort()).toEqual(Object.keys(CIRCUITS).sort()));

test.each([...TINY.slice(0, 3), MODE])("the valid bits of $name are exactly its values", (sort) => {
  const g = new Gates();
  const signal = freshSignal(g, sort);
  const [bits, valid] = [bitsOf(signal), isValid(g, sort, signal)];
  const found = [];
  for (let pattern = 0; pattern < 2 ** bits.length; pattern++) {
    const holds = simulate(
      g,
      bits.filter((_, i) => (pattern >> i) & 1),
    );
    if (holds(valid)) found.push(bits.map((bit) => Number(holds(bit))).join(""));
  }
  expect(found.sort()).toEqual(
    everyValue(sort)
      .map((value) => bitsOf(constantSignal(sort, value)).join(""))
      .sort(),
  );
});
