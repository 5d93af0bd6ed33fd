import { CommandReader, readAssertions } from "@stagesat/smtlib";
import { nUlp } from "@stagesat/ulp";
import { expect, test } from "vitest";
import { compileResidualObjective, compileUlpObjective, linearPartOf, searchSpace } from "../src/index.js";

const real = (text) => `((_ to_fp 11 53) RNE ${text})`;

function spaceOf(...assertions) {
  const reader = new CommandReader();
  const script = `(declare-const x Float64) (declare-const y Float64) ${assertions.map((a) => `(assert ${a})`).join(" ")}`;
  return searchSpace(reader.store, readAssertions(script, reader));
}

const at = (objective, ...values) => objective.evaluate(new BigUint64Array(Float64Array.from(values).buffer));
const toy = spaceOf(`(fp.eq x ${real(1)})`, "(fp.eq y x)");

test.each([
  [2, 2, 1, 2],
  [2, 1, 2, 1],
  [1, 1, 0, 0],
  [0, 1, 2, 1],
  [0, 0, 1, 2],
])("at (%d, %d), f_naive is %d and S1 is the squared distance %d", async (x, y, naive, squaredDistance) => {
  expect(at(compileResidualObjective(toy), x, y)).toBe(naive);
  expect(at(compileResidualObjective(toy, { linearPart: await linearPartOf(toy) }), x, y)).toBeCloseTo(
    squaredDistance,
    12,
  );
});

test("S2 is 5 at the near miss, and S3 is 0 at the offsets (-1, -3)", () => {
  const [x, y] = [nUlp(1, 1), nUlp(3, 1)];
  const objective = compileUlpObjective(toy);
  expect(at(objective, x, y)).toBe(5);
  expect(at(objective, nUlp(-1, x), nUlp(-3, y))).toBe(0);
});

test("a strict inequality costs one more step, and `or` multiplies unless told otherwise", () => {
  const space = spaceOf(`(or (fp.lt x ${real(1)}) (fp.leq y ${real(1)}))`);
  const point = [nUlp(2, 1), nUlp(2, 1)];
  expect(at(compileUlpObjective(space), ...point)).toBe(9 * 4);
  expect(at(compileUlpObjective(space, { disjunction: "minimum" }), ...point)).toBe(4);
  expect(at(compileResidualObjective(space), 4, 3)).toBe(36);
  expect(at(compileResidualObjective(space, { scale: "absolute" }), 4, 3)).toBe(6);
});

test("a distance beyond 2^63 does not wrap", () => {
  const objective = compileUlpObjective(spaceOf("(fp.leq x y)"));
  expect(at(objective, Number.MAX_VALUE, -Number.MAX_VALUE)).toBe(Number(2n * 0x7fefffffffffffffn) ** 2);
});

test("only affine equalities that are asserted unconditionally are projected on", async () => {
  const affine = `(fp.eq (fp.sub RNE (fp.mul RNE ${real(3)} x) (fp.div RNE y ${real(0.25)})) ${real(10)})`;
  const space = spaceOf(
    affine,
    "(or (fp.eq x y) (fp.isNaN x))",
    `(fp.eq (fp.mul RNE x y) ${real(1)})`,
    "(not (= x y))",
  );
  const { rows, covered } = await linearPartOf(space);
  expect([...covered]).toEqual([space.constraints[0]]);
  expect(rows).toHaveLength(1);
  expect(Math.abs(rows[0].constant)).toBeCloseTo(10 / 5, 12);
});
