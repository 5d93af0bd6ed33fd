import { defineOptimizer } from "@stagesat/optimizer";
import { nelderMead } from "@stagesat/optimizer-nelder-mead";
import { CommandReader, readAssertions } from "@stagesat/smtlib";
import { floatToNumber, satisfies } from "@stagesat/terms";
import { describe, expect, test } from "vitest";
import { decide, OptimizerError, TECHNIQUES } from "../src/index.js";

const real = (text) => `((_ to_fp 11 53) RNE ${text})`;

async function run(formulas, options) {
  const reader = new CommandReader();
  const names = [...new Set(formulas.join(" ").match(/(?<![#\w])x\d*\b/g))];
  const script = [
    ...names.map((name) => `(declare-const ${name} Float64)`),
    ...formulas.map((text) => `(assert ${text})`),
  ];
  const assertions = readAssertions(script.join(""), reader);
  const outcome = await decide(reader.store, assertions, options);
  if (outcome.verdict !== "sat") return outcome;
  expect(satisfies(outcome.model, assertions)).toBe(true);
  const valueOfName = ({ variable }) =>
    floatToNumber(variable.sort, outcome.model.values.get(variable) ?? 0n);
  return { ...outcome, values: reader.declarations.map(valueOfName) };
}

const TOY = [`(fp.eq x1 ${real(1)})`, "(fp.eq x2 x1)"];
const CURVE = [
  `(fp.eq (fp.mul RNE x1 x2) ${real(7)})`,
  `(or (fp.lt x1 ${real(-3)}) (fp.gt x1 ${real(1e9)}))`,
];
/** It has no model, but that takes more than we can prove. */
const HOPELESS = ["(fp.lt (fp.fma RNE x1 x2 (fp.rem x1 x2)) (fp.fma RNE x2 x1 (fp.rem x1 (fp.neg x2))))"];

describe.each(["paper", "auto"])("%s", (strategy) => {
  test("solves the paper's toy", async () => {
    expect((await run(TOY, { strategy })).values).toEqual([1, 1]);
  });

  test("solves the paper's chain of 20 subnormals", async () => {
    const links = Array.from({ length: 19 }, (_, i) => `(fp.eq x${i + 2} x${i + 1})`);
    const { values } = await run(["(fp.eq x1 ((_ to_fp 11 53) #x0000000000000005))", ...links], { strategy });
    expect(values).toEqual(Array(20).fill(5 * Number.MIN_VALUE));
  });

  test("hits values that are hundreds of binades apart", async () => {
    const formulas = [`(= x1 ${real("(- 3e-250)")})`, `(= x2 ${real("7e200")})`, "(= (fp.add RNE x1 x2) x3)"];
    expect((await run(formulas, { strategy })).values).toEqual([-3e-250, 7e200, 7e200]);
  });

  test("one thread and one seed repeat a run exactly", async () => {
    const [first, again, other] = [
      await run(CURVE, { strategy, seed: 5 }),
      await run(CURVE, { strategy, seed: 5 }),
      await run(CURVE, { strategy, seed: 6 }),
    ];
    expect([again.values, again.statistics.evaluations]).toEqual([
      first.values,
      first.statistics.evaluations,
    ]);
    expect([other.values, other.statistics.evaluations]).not.toEqual([
      first.values,
      first.statistics.evaluations,
    ]);
  });

  test("a search that finds nothing is only a guess, with its score", async () => {
    const outcome = await run(HOPELESS, { strategy, starts: 3 });
    expect(outcome).toMatchObject({ verdict: "unsat-guess", score: strategy === "paper" ? 1 : 2 });
  });

  test("a timeout or a signal ends a search that would not", async () => {
    expect((await run(HOPELESS, { strategy, starts: 1e9, timeout: 0.05 })).verdict).toBe("timeout");
    const controller = new AbortController();
    const options = {
      strategy,
      starts: 1e9,
      signal: controller.signal,
      onProgress: () => controller.abort(),
    };
    expect((await run(HOPELESS, options)).verdict).toBe("timeout");
  });

  test.each(TECHNIQUES)("still solves an easy problem without %s", async (technique) => {
    expect((await run(CURVE, { strategy, without: [technique] })).verdict).toBe("sat");
  });
});

test("the paper's strategy keeps to finite values and never proves; auto does both", async () => {
  expect((await run(["(fp.isNaN x)"], { strategy: "paper", starts: 2 })).verdict).toBe("unsat-guess");
  expect((await run(["(fp.lt x x)"], { strategy: "paper", starts: 2 })).verdict).toBe("unsat-guess");
  expect((await run(["(not (fp.leq x1 x2))", "(not (fp.gt x1 x2))"])).verdict).toBe("sat");
  expect(await run(["(fp.isZero x1)", "(fp.lt x x)"])).toMatchObject({ verdict: "unsat", core: [1] });
});

test("hundreds of independent components are all solved", async () => {
  const formulas = Array.from({ length: 300 }, (_, i) => `(fp.eq (fp.add RNE x${i} x${i}) ${real(i + 1)})`);
  expect((await run(formulas)).values).toEqual(formulas.map((_, i) => (i + 1) / 2));
});

describe("a stage's optimizer", () => {
  test("can be an object or a name", async () => {
    const optimizers = {
      s1: nelderMead(),
      s2: { module: "basin-hopping", options: { local: "nelder-mead" } },
    };
    expect((await run(TOY, { strategy: "paper", optimizers })).verdict).toBe("sat");
  });

  const reporting = (result) => ({
    name: "liar",
    start: (_, point) => ({ advance: () => ({ point, value: 1, evaluations: 1, done: true, ...result }) }),
  });
  test.each([
    [reporting({ value: 0 }), /liar of stage s2 claimed a zero/],
    [reporting({ point: [] }), /liar of stage s2 returned no point/],
    [
      defineOptimizer("thrower", () => {
        throw new Error("boom");
      }),
      /thrower of stage s2 threw: boom/,
    ],
    ["no-such-optimizer", /cannot load the optimizer no-such-optimizer/],
  ])("that misbehaves gets a clear error (%#)", async (s2, message) => {
    const error = await run(HOPELESS, { optimizers: { s2 } }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(OptimizerError);
    expect(error.message).toMatch(message);
  });

  test("that never evaluates and never ends cannot hang the search", async () => {
    const s2 = reporting({ evaluations: 0, done: false });
    expect((await run(HOPELESS, { optimizers: { s2 }, starts: 2 })).verdict).toBe("unsat-guess");
  });
});
