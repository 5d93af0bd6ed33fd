import { scaled } from "@stagesat/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as ulp from "../src/index.js";

const { fromBits, fromHexFloat, fromOrdinal, nextDown, nextUp, nUlp, roundTo, toBits, toHexFloat } = ulp;
const { toOrdinal, ulpDistance, ulpSize, ulpsBetween } = ulp;
const settings = { seed: 1, numRuns: scaled(2000) };
const { MAX_VALUE, MIN_VALUE, EPSILON } = Number;

test("known distances", () => {
  expect(ulpDistance(1, 1 + EPSILON)).toBe(1n);
  expect(ulpDistance(0.1 + 0.2, 0.3)).toBe(1n);
  expect(ulpDistance(0, -0)).toBe(0n);
  expect(ulpDistance(-MIN_VALUE, MIN_VALUE)).toBe(2n);
  expect(ulpDistance(1, 2, "binary32")).toBe(2n ** 23n);
  expect(ulpDistance(1, 2, "binary16")).toBe(1024n);
  expect(ulpDistance(MAX_VALUE, Infinity)).toBe(1n);
  expect(ulpDistance(-MAX_VALUE, MAX_VALUE)).toBe(2n * 0x7fefffffffffffffn);
});

test("the ends of the lattice", () => {
  expect(nUlp(5, MAX_VALUE)).toBe(MAX_VALUE);
  expect(nUlp(-1e300, 1)).toBe(-MAX_VALUE);
  expect(nUlp(2n ** 70n, -1, "binary16")).toBe(65504);
  expect(nUlp(0, Infinity)).toBe(MAX_VALUE);
  expect(nUlp(0, -0)).toBe(-0);
  expect(nUlp(1, -MIN_VALUE)).toBe(-0);
  expect(nUlp(-1, 0)).toBe(-MIN_VALUE);
  expect([nextUp(MAX_VALUE), nextUp(Infinity), nextUp(-Infinity)]).toEqual([Infinity, Infinity, -MAX_VALUE]);
  expect([ulpSize(0), ulpSize(1), ulpSize(MAX_VALUE), ulpSize(-Infinity)]).toEqual([
    MIN_VALUE,
    EPSILON,
    2 ** 971,
    Infinity,
  ]);
});

test("NaN and bad arguments", () => {
  expect([nUlp(1, NaN), nextUp(NaN), ulpSize(NaN), ulpsBetween(1, NaN)]).toEqual([NaN, NaN, NaN, NaN]);
  expect(() => ulpDistance(NaN, 1)).toThrow(RangeError);
  expect(() => nUlp(0.5, 1)).toThrow(RangeError);
  expect(() => fromOrdinal(0x7c01n, "binary16")).toThrow(RangeError);
  expect(() => ulpDistance(1, 2, "float")).toThrow(/unknown format float/);
  expect(() => fromHexFloat("1.5")).toThrow(SyntaxError);
});

test("binary16 agrees with its definition at every pattern and every midpoint", () => {
  const defined = (bits) =>
    bits < 1024 ? bits * 2 ** -24 : (1 + (bits % 1024) / 1024) * 2 ** ((bits >> 10) - 15);
  const wrong = [];
  for (let bits = 0; bits < 0x7c00; bits++) {
    const [value, next] = [defined(bits), defined(bits + 1)];
    const middle = (value + next) / 2;
    const found = [value, nextDown(middle), middle, nextUp(middle)].map((x) => Number(toBits(x, "binary16")));
    const expected = [bits, bits, bits + (bits % 2), bits + 1];
    if (fromBits(BigInt(bits), "binary16") !== value || `${found}` !== `${expected}`) wrong.push(bits);
  }
  expect(wrong).toEqual([]);
});

describe.each(["binary16", "binary32", "binary64"])("%s", (format) => {
  const width = Number(format.slice(6));
  const floats = fc
    .oneof(
      fc.bigInt(0n, 2n ** BigInt(width) - 1n).map((bits) => fromBits(bits, format)),
      fc.double().map((x) => roundTo(x, format)),
    )
    .filter(Number.isFinite);

  test("casts, ordinals and hex floats round-trip", () => {
    fc.assert(
      fc.property(floats, (x) => {
        expect(fromBits(toBits(x, format), format)).toBe(x);
        expect(fromOrdinal(toOrdinal(x, format), format)).toBe(x + 0);
        expect(fromHexFloat(toHexFloat(x, format), format)).toBe(x);
      }),
      settings,
    );
  });

  test("ordinals keep the order, and the number form of the distance is the rounded exact one", () => {
    fc.assert(
      fc.property(floats, floats, (a, b) => {
        expect(toOrdinal(a, format) < toOrdinal(b, format)).toBe(a < b);
        expect(ulpsBetween(a, b, format)).toBe(Number(ulpDistance(a, b, format)));
      }),
      settings,
    );
  });

  test("stepping by a number is stepping by a bigint", () => {
    const steps = fc.oneof(
      fc.integer({ min: -9, max: 9 }),
      fc.maxSafeInteger(),
      fc.bigInt(-(2n ** 65n), 2n ** 65n).map(Number),
    );
    fc.assert(
      fc.property(steps, floats, (n, x) => {
        expect(nUlp(n, x, format)).toBe(nUlp(BigInt(n), x, format));
      }),
      settings,
    );
  });

  test("next up is one step away, by the size of an ULP", () => {
    fc.assert(
      fc.property(floats, (x) => {
        expect(toOrdinal(nextUp(x, format), format)).toBe(toOrdinal(x, format) + 1n);
        expect(toOrdinal(nextDown(x, format), format)).toBe(toOrdinal(x, format) - 1n);
        const gap = nextUp(Math.abs(x), format) - Math.abs(x);
        if (Number.isFinite(gap)) expect(ulpSize(x, format)).toBe(gap);
      }),
      settings,
    );
  });

  test("a hex float rounds as the hardware does", () => {
    fc.assert(
      fc.property(fc.double(), (x) => {
        expect(fromHexFloat(toHexFloat(x), format)).toBe(roundTo(x, format));
      }),
      settings,
    );
  });
});

test("hex floats read like C's", () => {
  expect([3, 0.1, -0, MIN_VALUE, -Infinity].map((x) => toHexFloat(x))).toEqual([
    "0x1.8p+1",
    "0x1.999999999999ap-4",
    "-0x0p+0",
    "0x0.0000000000001p-1022",
    "-inf",
  ]);
  expect(fromHexFloat("0x1.00000000000008000001p0")).toBe(1 + EPSILON);
  expect(fromHexFloat("0X.8P+99999999999")).toBe(Infinity);
});
