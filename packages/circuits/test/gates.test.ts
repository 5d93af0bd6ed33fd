import { randomBelow, randomItem, seededRandom } from "@stagesat/optimizer";
import { scaled } from "@stagesat/testing";
import { expect, test } from "vitest";
import { CircuitTooLarge, Clauses, FALSE, Gates, not, simulate, TRUE, word } from "../src/index.js";

const MEANINGS = {
  and: (a, b) => a && b,
  or: (a, b) => a || b,
  xor: (a, b, c) => (a !== b) !== c,
  ite: (a, b, c) => (a ? b : c),
  majority: (a, b, c) => a + b + c >= 2,
};

const assignmentsOf = (bits) =>
  Array.from({ length: 2 ** bits.length }, (_, pattern) => bits.filter((_, i) => (pattern >> i) & 1));

test.each(Object.keys(MEANINGS))("%s keeps its meaning through every folding", (name) => {
  const g = new Gates();
  const inputs = word.inputs(g, 3);
  const bits = [FALSE, TRUE, ...inputs, ...inputs.map(not)];
  const triples = bits.flatMap((a) => bits.flatMap((b) => bits.map((c) => [a, b, c])));
  const results = triples.map((triple) => g[name](...triple));
  for (const holds of assignmentsOf(inputs).map((trueBits) => simulate(g, trueBits)))
    expect(results.map(holds)).toEqual(triples.map((triple) => MEANINGS[name](...triple.map(holds))));
});

test("equal gates are one, also after the table has grown", () => {
  const g = new Gates();
  const [x, y] = [word.inputs(g, 40), word.inputs(g, 40)];
  const product = word.multiply(g, x, y);
  const { size } = g;
  expect([word.multiply(g, y, x), g.size]).toEqual([product, size]);
  expect(() => word.inputs(new Gates(10), 10)).toThrow(CircuitTooLarge);
});

test("the clauses have one model for each input under which the asserted bits hold", () => {
  for (let seed = 0; seed < scaled(300); seed++) {
    const random = seededRandom(seed);
    const g = new Gates();
    const inputs = word.inputs(g, 4);
    const bits = [...inputs];
    const written = [];
    const clauses = new Clauses(g, (clause) => written.push(clause));
    for (const input of inputs) clauses.literalOf(input);
    const asserted = [0, 1].map(() => {
      const any = () =>
        bits[Math.max(randomBelow(random, bits.length), randomBelow(random, bits.length))] ^
        randomBelow(random, 2);
      for (let i = 0; i < 4; i++)
        bits.push(g[randomItem(random, ["and", ...Object.keys(MEANINGS)])](any(), any(), any()));
      clauses.assert(bits.at(-1));
      clauses.flush();
      return bits.at(-1);
    });
    const variables = Array.from({ length: clauses.variables }, (_, i) => i + 1);
    const models = assignmentsOf(variables).filter((model) =>
      written.every((clause) => clause.some((literal) => model.includes(Math.abs(literal)) === literal > 0)),
    );
    const expected = assignmentsOf(inputs).filter((trueBits) => asserted.every(simulate(g, trueBits)));
    expect(
      models.map((model) => `${inputs.filter((input) => model.includes(clauses.known(input)))}`).sort(),
    ).toEqual(expected.map(String).sort());
  }
});
