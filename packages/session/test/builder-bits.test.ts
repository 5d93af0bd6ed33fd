import { askZ3 } from "@stagesat/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Constraints, solve } from "../src/index.js";

const unsigned = (value) => BigInt(value >>> 0);
const patternOf = (value) => new Uint32Array(Float32Array.of(value).buffer)[0];
const floatOf = (pattern) => new Float32Array(Uint32Array.of(pattern).buffer)[0];

/** Each on 32 bits, beside JavaScript on signed 32-bit integers. */
const OPERATIONS = [
  [(x, y) => x.add(y).sub(7), (x, y) => unsigned(x + y - 7)],
  [(x, y) => x.mul(y).neg(), (x, y) => unsigned(-Math.imul(x, y))],
  [(x, y) => x.udiv(y), (x, y) => (y === 0 ? unsigned(-1) : unsigned(x) / unsigned(y))],
  [(x, y) => x.urem(y), (x, y) => (y === 0 ? unsigned(x) : unsigned(x) % unsigned(y))],
  [(x, y) => x.sdiv(y), (x, y) => unsigned(y === 0 ? (x < 0 ? 1 : -1) : x / y)],
  [(x, y) => x.srem(y), (x, y) => unsigned(y === 0 ? x : x % y)],
  [(x, y) => x.and(y).xor(x.or(-256).not()), (x, y) => unsigned((x & y) ^ ~(x | -256))],
  [(x, y) => x.shl(y.and(31)), (x, y) => unsigned(x << y)],
  [(x, y) => x.lshr(y.and(31n)), (x, y) => unsigned(x >>> y)],
  [(x, y) => x.ashr(y.and(31)), (x, y) => unsigned(x >> y)],
  [(x) => x.shl(32), () => 0n],
  [(x, y) => x.eq(y), (x, y) => x === y],
  [(x, y) => x.ult(y), (x, y) => unsigned(x) < unsigned(y)],
  [(x, y) => x.ule(y), (x, y) => unsigned(x) <= unsigned(y)],
  [(x, y) => x.ugt(y), (x, y) => unsigned(x) > unsigned(y)],
  [(x, y) => x.uge(y), (x, y) => unsigned(x) >= unsigned(y)],
  [(x, y) => x.slt(y), (x, y) => x < y],
  [(x, y) => x.sle(y), (x, y) => x <= y],
  [(x, y) => x.sgt(y), (x, y) => x > y],
  [(x, y) => x.sge(y), (x, y) => x >= y],
  [(x, y) => x.slt(y).choose(x, 5), (x, y) => unsigned(x < y ? x : 5)],
  [(x) => x.extract(15, 8).zeroExtend(32), (x) => unsigned((x >> 8) & 255)],
  [(x) => x.extract(7, 0).signExtend(32), (x) => unsigned((x << 24) >> 24)],
  [(x, y) => x.concat(y), (x, y) => (unsigned(x) << 32n) | unsigned(y)],
  [(x) => x.signedToFloat("binary32"), Math.fround],
  [(x) => x.unsignedToFloat("binary64"), (x) => x >>> 0],
  [(x) => x.asFloat("binary32"), floatOf],
  [(x) => x.signedToFloat("binary32").toBits(), (x) => unsigned(patternOf(x))],
  [(x) => x.signedToFloat("binary64").div(3).toSigned(32), (x) => unsigned(x / 3)],
  [
    (x) => x.unsignedToFloat("binary64").div(3).toUnsigned(32, "RTP"),
    (x) => unsigned(Math.ceil((x >>> 0) / 3)),
  ],
];

test("bit-vectors and casts mean what JavaScript's integers do", async () => {
  const integer = fc.oneof(fc.integer(), fc.constantFrom(0, 1, -1, -(2 ** 31), 2 ** 31 - 1));
  const property = fc.asyncProperty(integer, integer, async (a, b) => {
    const constraints = new Constraints();
    const [x, y] = [constraints.bitVector("x", 32), constraints.bitVectorConstant(b, 32)];
    constraints.assert(x.eq(a));
    const solution = await constraints.solve();
    expect([solution.getSigned(x), ...OPERATIONS.map(([build]) => solution.get(build(x, y)))]).toEqual([
      BigInt(a),
      ...OPERATIONS.map(([, compute]) => compute(a, b)),
    ]);
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});

test("proves a claim about bit patterns, and Z3 reads the same problem", async () => {
  const constraints = new Constraints();
  const x = constraints.float("_ts0", "binary16");
  const cleared = x.toBits().and(0x7fff).asFloat("binary16");
  constraints.assert(cleared.isFinite());
  expect([(await constraints.solve()).verdict, await askZ3(constraints.toSmtLib())]).toEqual(["sat", "sat"]);
  constraints.assert(cleared.is(x.abs()).not());
  expect([(await constraints.solve()).verdict, await askZ3(constraints.toSmtLib())]).toEqual([
    "unsat",
    "unsat",
  ]);
});

test.each([
  ["maximize", undefined, 254n],
  ["maximize", { signed: true }, 126n],
  ["minimize", { signed: true }, -128n],
])("%s of an even byte, with %j", async (direction, order, value) => {
  const constraints = new Constraints();
  const x = constraints.bitVector("x", 8);
  constraints.assert(x.and(1).eq(0));
  constraints[direction](x, order);
  const results = [await constraints.solve(), ...(await solve(constraints.toSmtLib()))];
  for (const { objectives } of results) expect(objectives).toEqual([{ value, bound: value, optimal: true }]);
});

test("misuse is a clear error", async () => {
  const constraints = new Constraints();
  const [byte, word, x] = [
    constraints.bitVector("byte", 8),
    constraints.bitVector("word", 32),
    constraints.float("x"),
  ];
  expect(() => constraints.bitVector("y")).toThrow("a width must be a whole number");
  expect(() => constraints.bitVector("y", 0)).toThrow("at least 1");
  expect(() => constraints.bitVectorConstant(256, 8)).toThrow("256 does not fit in 8 bits");
  expect(() => constraints.bitVectorConstant(2 ** 60, 64)).toThrow("write it as a bigint");
  expect(() => constraints.assert(byte)).toThrow("but found a bit-vector");
  expect(() => byte.add(0.5)).toThrow("must be a whole number, not 0.5");
  expect(() => byte.slt(200)).toThrow("200 does not fit in 8 signed bits");
  expect(() => byte.ult(-1)).toThrow("-1 does not fit in 8 unsigned bits");
  expect(() => word.add(byte)).toThrow("convert it with zeroExtend(32) or signExtend(32)");
  expect(() => word.add(x)).toThrow("convert it with toSigned(32)");
  expect(() => x.add(word)).toThrow('convert it with signedToFloat("binary64")');
  expect(() => x.add(1n)).toThrow("a float needs a number");
  expect(() => byte.extract(8, 0)).toThrow("cannot extract bits 8 down to 0");
  expect(() => byte.concat(x)).toThrow("concat needs a bit-vector");
  expect(() => word.zeroExtend(8)).toThrow("cannot extend 32 bits to 8");
  expect(() => word.asFloat("binary64")).toThrow("has 64 bits, not 32");
  const solution = await constraints.solve();
  expect(() => solution.getSigned(x)).toThrow("needs a bit-vector");
});
