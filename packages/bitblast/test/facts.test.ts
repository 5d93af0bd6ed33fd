import { Gates, TRUE, word } from "@stagesat/circuits";
import { seededRandom } from "@stagesat/optimizer";
import { bitVectorSort, floatSort, softfloat } from "@stagesat/terms";
import { everyValue, randomValue, scaled } from "@stagesat/testing";
import { describe, expect, test } from "vitest";
import { PRODUCT, QUOTIENT, ROOT, remainderIn } from "../src/facts.js";
import { fixBits, isWithin } from "../src/ranges.js";
import { bitsOf, constantSignal } from "../src/signal.js";

const g = new Gates();
const from = (first, end) => Array.from({ length: end - first }, (_, i) => BigInt(first + i));
const pairsOf = (items) => items.flatMap((x) => items.map((y) => [x, y]));
const significands = (digits) =>
  from(2 ** (digits - 1), 2 ** digits).map((value) => word.constant(digits, value));
const radicands = (digits) =>
  from(2 ** (digits - 1), 2 ** (digits + 1)).map((value) => [word.constant(digits + 1, value)]);
const applied = (operation) => (operands) => ({ operands, result: operation.exact(g, ...operands) });

function expectFacts(operation, tuples) {
  const facts = Object.entries({ ...operation.cheap, ...operation.lazy });
  const broken = tuples
    .map(applied(operation))
    .flatMap((application) =>
      facts.flatMap(([name, fact]) =>
        fact(g, application) === TRUE ? [] : `${name}: ${application.operands.map((x) => word.read(x))}`,
      ),
    );
  expect(broken.slice(0, 3)).toEqual([]);
}

describe.each([
  ["product", PRODUCT, (digits) => pairsOf(significands(digits))],
  ["quotient", QUOTIENT, (digits) => pairsOf(significands(digits))],
  ["root", ROOT, radicands],
])("the facts about a %s", (_, operation, tuplesOf) => {
  test.each([2, 3, 4, 5, 6, 7])("hold for all operands of %i digits", (digits) =>
    expectFacts(operation, tuplesOf(digits)),
  );

  test.each([16, 24, 53])("hold at the edges for %i digits", (digits) => {
    const random = seededRandom(digits);
    const draw = () => [...word.constant(digits - 1, randomValue(random, bitVectorSort(digits - 1))), TRUE];
    const operands = () =>
      operation === ROOT ? [random() < 0.5 ? [0, ...draw()] : [...draw(), 0]] : [draw(), draw()];
    expectFacts(operation, Array.from({ length: scaled(300) }, operands));
  });

  test("hold between any two", () => {
    const pairs = pairsOf(tuplesOf(4).map(applied(operation)));
    expect(pairs.filter((pair) => operation.together(g, ...pair) !== TRUE)).toEqual([]);
  });
});

test.each([floatSort(2, 4), floatSort(3, 3), floatSort(4, 2)])(
  "the facts about a remainder hold in $name",
  (format) =>
    expectFacts(
      remainderIn(format),
      pairsOf(everyValue(format).map((value) => bitsOf(constantSignal(format, value)))),
    ),
);

test.each([floatSort(2, 3), floatSort(3, 2), bitVectorSort(4)])(
  "a range of $name keeps every value in it",
  (sort) => {
    const isNan = (value) => sort.kind === "float" && softfloat.isNan(sort, value);
    const place = (value) =>
      sort.kind === "float" && softfloat.hasSignBit(sort, value) ? ~softfloat.abs(sort, value) : value;
    const values = everyValue(sort);
    for (const [least, greatest] of pairsOf(values.filter((value) => !isNan(value)))) {
      for (const mayBeNan of place(least) > place(greatest) ? [] : [false, sort.kind === "float"]) {
        const interval = { least, greatest, mayBeNan };
        const inside = values.filter((value) =>
          isNan(value) ? mayBeNan : place(least) <= place(value) && place(value) <= place(greatest),
        );
        const lost = inside.filter((value) => {
          const signal = constantSignal(sort, value);
          return (
            `${bitsOf(fixBits(sort, signal, interval))}` !== `${bitsOf(signal)}` ||
            isWithin(g, sort, signal, interval) !== TRUE
          );
        });
        expect(lost).toEqual([]);
      }
    }
  },
);
