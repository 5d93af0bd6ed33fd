import { expect, test } from "vitest";
import { toBeWithinUlps } from "../src/matchers.js";

expect.extend({ toBeWithinUlps });

test("counts steps in the format given", () => {
  expect(0.1 + 0.2).toBeWithinUlps(0.3, 1);
  expect(0.1 + 0.2).not.toBeWithinUlps(0.3, 0);
  expect(0.1 + 0.2).toBeWithinUlps(0.3, 0, "binary32");
  expect(-0).toBeWithinUlps(0, 0n);
  expect(-Number.MIN_VALUE).not.toBeWithinUlps(Number.MIN_VALUE, 1);
});

test("NaN and the infinities match only themselves", () => {
  expect(Number.NaN).toBeWithinUlps(Number.NaN, 0);
  expect(Number.NaN).not.toBeWithinUlps(1, Infinity);
  expect(Infinity).not.toBeWithinUlps(Number.MAX_VALUE, 1);
  expect(1e6).toBeWithinUlps(Infinity, 0, "binary16");
});

test("a failure says how far apart the numbers are, and misuse throws", () => {
  expect(() => expect(1 + 2 ** -50).toBeWithinUlps(1, 3)).toThrow(
    /within 3 ULPs of 1 in binary64, and it is 4 away/,
  );
  expect(() => expect("1").not.toBeWithinUlps(1, 1)).toThrow(TypeError);
  expect(() => expect(1).toBeWithinUlps(1)).toThrow(RangeError);
});
