import { seededRandom } from "@stagesat/optimizer";
import { FLOAT32, FLOAT64, floatSort } from "@stagesat/terms";
import { everyValue, randomValue, scaled } from "@stagesat/testing";
import { fromBits, toBits } from "@stagesat/ulp";
import { describe, expect, test } from "vitest";
import * as float from "../src/index.js";

// Other formats and modes are compared with Z3 in the tests of `terms`.
describe.each([
  ["binary32", FLOAT32],
  ["binary64", FLOAT64],
])("%s against the hardware", (name, format) => {
  // Binary64 has over twice the digits of binary32, so rounding twice is harmless for these operations.
  test.each([
    ["add", (x, y) => float.add(format, "RNE", x, y), (a, b) => a + b],
    ["multiply", (x, y) => float.multiply(format, "RNE", x, y), (a, b) => a * b],
    ["divide", (x, y) => float.divide(format, "RNE", x, y), (a, b) => a / b],
    ["square root", (x) => float.squareRoot(format, "RNE", x), Math.sqrt],
    ["floor", (x) => float.roundToIntegral(format, "RTN", x), Math.floor],
    ["ceiling", (x) => float.roundToIntegral(format, "RTP", x), Math.ceil],
    ["truncate", (x) => float.roundToIntegral(format, "RTZ", x), Math.trunc],
    [
      "through binary32",
      (x) => float.convert(FLOAT32, format, "RNE", float.convert(format, FLOAT32, "RNE", x)),
      Math.fround,
    ],
  ])("%s", (_, ours, hardware) => {
    const random = seededRandom(1);
    const pairs = Array.from({ length: scaled(5000) }, () => [
      randomValue(random, format),
      randomValue(random, format),
    ]);
    expect(
      pairs.filter(([x, y]) => ours(x, y) !== toBits(hardware(fromBits(x, name), fromBits(y, name)), name)),
    ).toEqual([]);
  });
});

test("a decimal rounds as JavaScript reads it", () => {
  const random = seededRandom(2);
  for (let i = 0; i < scaled(1000); i++) {
    const [digits, places] = [BigInt(Math.floor(random() * 2 ** 53)) * 1234567n, Math.floor(random() * 360)];
    expect(float.fromRational(FLOAT64, "RNE", digits, 10n ** BigInt(places))).toBe(
      toBits(Number(`${digits}e-${places}`)),
    );
  }
});

test("a huge range of exponents costs nothing", () => {
  const format = { exponentBits: 32, significandBits: 8 };
  const largest = float.infinity(format) - 1n;
  expect(float.add(format, "RTP", largest, 1n)).toBe(float.infinity(format));
  expect(float.add(format, "RTZ", largest, float.negate(format, 1n))).toBe(largest - 1n);
  expect(float.remainder(format, largest, 3n)).toBe(0n);
  expect(float.toInteger(format, "RNE", largest, 64, false)).toBeUndefined();
  expect(float.toInteger(format, "RTP", 1n, 64, false)).toBe(1n);
});

test.each(float.ROUNDING_MODES)("in a tiny format, every fma picks the neighbour that %s names", (mode) => {
  const format = floatSort(3, 3);
  // The magnitudes in order. The last stands for infinity, at the place that rounding gives it.
  const grid = Array.from({ length: 29 }, (_, bits) =>
    bits < 4 ? bits / 16 : (4 + (bits % 4)) * 2 ** ((bits >> 2) - 5),
  );
  const numberOf = (bits) => (bits >= 32n ? -1 : 1) * grid[Number(bits % 32n)];
  const rounded = (exact) => {
    const magnitude = Math.abs(exact);
    const below = Math.min(
      grid.findLastIndex((value) => value <= magnitude),
      27,
    );
    const side = Math.sign(2 * magnitude - grid[below] - grid[below + 1]);
    const outward = magnitude > grid[below] && mode === (exact < 0 ? "RTN" : "RTP");
    const isUp =
      mode === "RNE" ? side > 0 || (side === 0 && below % 2 === 1) : mode === "RNA" ? side >= 0 : outward;
    return BigInt(below + Number(isUp) + (exact < 0 ? 32 : 0));
  };
  const finite = everyValue(format).filter((bits) => bits % 32n < 28n);
  const triples = finite.flatMap((x) =>
    finite.filter((y) => y <= x).flatMap((y) => finite.map((z) => [x, y, z])),
  );
  const wrong = triples.filter(([x, y, z]) => {
    const exact = numberOf(x) * numberOf(y) + numberOf(z);
    return exact !== 0 && float.fusedMultiplyAdd(format, mode, x, y, z) !== rounded(exact);
  });
  expect(wrong).toEqual([]);
});
