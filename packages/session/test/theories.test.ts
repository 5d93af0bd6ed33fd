// What a client sees of arrays, functions, datatypes, quantifiers and numbers.
import { askZ3 } from "@stagesat/testing";
import { describe, expect, test } from "vitest";
import { Session, solve, toJsonResult } from "../src/index.js";

/** A session whose `ask` gives the replies to some commands. */
function open(options = {}) {
  const [replies, notes, results] = [[], [], []];
  const session = new Session({
    interactive: true,
    stdout: (text) => replies.push(text),
    stderr: (text) => notes.push(text),
    onResult: (result) => results.push(result),
    ...options,
  });
  const ask = async (commands) => {
    await session.write(commands);
    return replies.splice(0).join("\n");
  };
  return { ask, notes, results };
}

const SORTS = `(declare-datatype Point ((point (px (_ BitVec 8)) (py Int))))
  (declare-datatypes ((Option 1)) ((par (T) ((none) (some (item T))))))
  (declare-datatype Colour ((red) (green)))`;

describe("models", () => {
  test.each([
    ["an array", "(declare-const a (Array (_ BitVec 8) Float32))", "(fp.lt (select a #x01) (select a #x02))"],
    [
      "nested arrays",
      "(declare-const a (Array Int (Array Int Bool)))",
      "(distinct (select a 1) (select a 2))",
    ],
    [
      "an array of records",
      "(declare-const a (Array Colour Point))",
      "(< 3 (py (select a red)) (py (select a green)))",
    ],
    ["a function", "(declare-fun f (Int Bool) Real)", "(< (f 1 true) (f 1 false) (f (- 2) true) (- 0.5))"],
    [
      "a predicate of floats",
      "(declare-fun f (Float32) Bool)",
      "(distinct (f (_ +zero 8 24)) (f (_ -zero 8 24)))",
    ],
    ["a defined function", "(declare-fun f (Int) Int)", "(forall ((i Int)) (= (f i) (+ i 1)))"],
    ["a lambda", "(declare-const a (Array Int Int))", "(= a (lambda ((i Int)) (* 2 i)))"],
    [
      "options",
      "(declare-const o (Option Point)) (declare-const e (Option Int))",
      "(and (distinct o (as none (Option Point))) (= e (as none (Option Int))))",
    ],
    ["numbers", "(declare-const n Int) (declare-const r Real)", "(and (< n (- 5)) (= (* 3 r) (- 1)))"],
    [
      "names that no assertion uses",
      "(declare-fun f (Point) Colour) (declare-const a (Array Int Point))",
      "true",
    ],
  ])("Z3 reads the model of %s, and finds the assertion true", async (_, declarations, formula) => {
    const { ask } = open();
    expect(await ask(`${SORTS} ${declarations} (assert ${formula}) (check-sat)`)).toBe("sat");
    const model = await ask("(get-model)");
    expect(model.match(/\(define-fun /g)).toHaveLength(declarations.match(/\(declare-/g).length);
    const script = `${SORTS} ${model.slice(1, -1)} (assert (not ${formula})) (check-sat)`;
    expect(await askZ3(script), model).toBe("unsat");
  });

  const PINNED = `${SORTS} (declare-const a (Array Int Int)) (declare-fun f (Int) Colour) (declare-const p Point)
    (declare-const o (Option Int)) (declare-const r Real) (declare-const n Int)
    (assert (= a (store ((as const (Array Int Int)) 7) 1 (- 2)))) (assert (= (f 1) green)) (assert (= (f 2) red))
    (assert (= p (point #x03 4))) (assert ((_ is none) o)) (assert (= (* 4 r) (- 1))) (assert (= n ${2n ** 70n}))
    (check-sat)`;

  test.each([
    ["a", "(store ((as const (Array Int Int)) 7) 1 (- 2))"],
    ["(select a 5)", "7"],
    ["(f (+ 0 1))", "green"],
    ["p", "(point #x03 4)"],
    ["(py p)", "4"],
    ["o", "(as none (Option Int))"],
    ["r", "(- (/ 1.0 4.0))"],
    ["n", String(2n ** 70n)],
    ["(forall ((c Colour)) (distinct c (f 1)))", "false"],
  ])("the value of %s is %s", async (term, value) => {
    expect(await open().ask(`${PINNED} (get-value (${term}))`)).toBe(`sat\n((${term} ${value}))`);
  });

  test("the library and JSON have the parts of a value", async () => {
    const [result] = await solve(PINNED);
    expect(result.model).toMatchObject({
      a: { entries: [{ indices: [{ value: 1n }], element: { value: -2n } }], otherwise: { value: 7n } },
      p: { value: "point", fields: { px: { value: 3n }, py: { value: 4n } } },
      o: { value: "none", fields: {} },
      r: { value: -0.25, decimal: "-1/4" },
      n: { value: 2n ** 70n },
    });
    const { entries, otherwise } = result.model.f;
    const at = (index) => entries.find(({ indices }) => indices[0].value === index)?.element ?? otherwise;
    expect([at(1n).value, at(2n).value]).toEqual(["green", "red"]);
    expect(JSON.parse(JSON.stringify(toJsonResult(result))).model).toMatchObject({
      a: { entries: [{ indices: [{ value: "1" }], element: { value: "-2" } }], otherwise: { value: "7" } },
      p: { fields: { px: { bits: "0x3" } } },
      n: { value: String(2n ** 70n) },
    });
  });

  test("values of a declared sort are equal just when their names are", async () => {
    const { ask } = open();
    await ask(`(declare-sort U 0) (declare-const u U) (declare-const v U) (declare-fun f (U) U)
      (assert (distinct u v)) (assert (= (f u) v)) (check-sat)`);
    const [u, v, image] = (await ask("(get-value (u v (f u)))")).match(/\(as @\S+ U\)/g);
    expect([u === v, image === v]).toEqual([false, true]);
    expect(await ask("(get-model)")).toContain(`(define-fun u () U ${u})`);
  });

  test("hundreds of values, one at a time, after sat and after unsat", async () => {
    const { ask } = open();
    const indices = Array.from({ length: 400 }, (_, i) => i);
    const word = (i) => `#x${i.toString(16).padStart(4, "0")}`;
    await ask("(declare-const a (Array (_ BitVec 16) (_ BitVec 16)))");
    for (const i of indices) await ask(`(assert (= (select a ${word(i)}) ${word(3 * i)}))`);
    expect(await ask("(check-sat)")).toBe("sat");
    for (const i of indices)
      expect(await ask(`(get-value ((select a ${word(i)})))`)).toBe(
        `(((select a ${word(i)}) ${word(3 * i)}))`,
      );
    expect(await ask("(assert (= (select a #x0001) #x0000)) (check-sat)")).toBe("unsat");
    for (const i of indices)
      expect(await ask(`(get-value ((select a ${word(i)})))`)).toMatch(
        /^\(error ".*model is not available.*"\)$/,
      );
    expect(await ask('(echo "alive")')).toBe('"alive"');
  });
});

describe("unknown", () => {
  test("an axiom that cannot be checked is named, and the candidate is there", async () => {
    const { ask, notes, results } = open();
    const script = `(declare-fun g (Int) Int) (declare-const n Int) (assert (= (* 2 n) 6))
(assert (! (forall ((i Int)) (< (g i) (g (+ i 1)))) :named rising))`;
    expect(await ask(`${script} (check-sat) (get-info :reason-unknown)`)).toBe(
      "unknown\n(:reason-unknown incomplete)",
    );
    expect(notes).toEqual([expect.stringContaining("the assertion at line 2 column 1")]);
    expect(results[0].unused).toMatchObject([{ line: 2, column: 1, name: "rising" }]);
    expect(await ask("(get-value (n))")).toBe("((n 3))");
    expect(await ask("(get-model)")).toMatch(
      /define-fun g \(\(x!0 Int\)\) Int .*\n.*define-fun n \(\) Int 3/,
    );
  });

  test.each([
    ["(declare-const s String)", "(= (str.len s) n)", /strings are not supported/],
    [
      "(define-fun-rec sum ((i Int)) Int (ite (<= i 0) 0 (+ i (sum (- i 1)))))",
      "(= (sum n) 6)",
      /recursive functions are not supported: sum/,
    ],
    [
      "(define-funs-rec ((odd ((i Int)) Bool)) ((not (odd (- i 1)))))",
      "(odd n)",
      /recursive functions are not supported: odd/,
    ],
    ["(declare-const a Int) (declare-const b Int)", "(and (> b 0) (= (* a a) (* 2 b b)))", /nonlinear/],
  ])("after %s, %s gets a reason and no error", async (declarations, formula, reason) => {
    const { ask, notes, results } = open();
    const script = `(declare-const n Int) (assert (= n 3)) ${declarations} (check-sat) (push)\n(assert ${formula})`;
    expect(await ask(`${script} (check-sat) (get-value (n))`)).toBe("sat\nunknown\n((n 3))");
    expect(notes).toEqual([expect.stringMatching(reason)]);
    expect(results[1].unused).toMatchObject([{ line: 2, column: 1, reason: expect.stringMatching(reason) }]);
    expect(await ask("(check-sat-assuming ((< n 0))) (pop) (check-sat)")).toBe("unsat\nsat");
    expect(results[3].unused).toBeUndefined();
  });

  test("refinement without end stops at the timeout, and at a signal", async () => {
    const script =
      "(declare-fun g (Int) Int) (assert (forall ((i Int)) (< 0 (g (+ i 1)) (g i)))) (check-sat)";
    for (const limit of [() => ({ timeout: 0.3 }), () => ({ signal: AbortSignal.timeout(300) })]) {
      const [{ verdict }] = await solve(script, { complete: true, ...limit() });
      expect(verdict).toMatch(/timeout|unsat-guess/);
    }
  });
});

describe("sessions", () => {
  test("pop takes back lemmas, definitions and sorts", async () => {
    const { ask } = open();
    await ask("(declare-fun f (Int) Int) (declare-const n Int) (assert (> (f n) n))");
    const check = (commands) => ask(`(push) ${commands} (check-sat) (pop)`);
    expect(await check("(assert (forall ((i Int)) (= (f i) i)))")).toBe("unsat");
    expect(await check("(assert (forall ((i Int)) (= (f i) (+ i 1))))")).toBe("sat");
    expect(await check("(assert (= (f n) (+ n 2)))")).toBe("sat");
    const pair = "(declare-const s T) (declare-const t T) (assert (distinct s t))";
    expect(await check(`(declare-datatype T ((one))) ${pair}`)).toBe("unsat");
    expect(await check(`(declare-datatype T ((one) (two))) ${pair}`)).toBe("sat");
    expect(await check(`(declare-sort T 0) ${pair}`)).toBe("sat");
    expect(await ask("(check-sat) (get-value ((> (f n) n)))")).toBe("sat\n(((> (f n) n) true))");
  });

  test("the last model does not stand in for a check of new assertions", async () => {
    const { ask } = open();
    await ask(
      "(declare-const a (Array Int Int)) (declare-const p Bool) (assert (= (select a 0) 1)) (check-sat)",
    );
    expect(await ask("(reset-assertions) (declare-const q Bool) (assert q) (check-sat)")).toBe("sat");
    expect(
      await ask("(declare-fun f (Bool) Bool) (assert (f q)) (check-sat) (assert (not (f true))) (check-sat)"),
    ).toBe("sat\nunsat");
  });

  test("a core has the definitions and axioms that the proof used", async () => {
    const { ask } = open();
    const script = `(declare-const a (Array Int Int)) (declare-const b (Array Int Int)) (declare-const i Int)
      (declare-const p Bool) (declare-const q Bool) (declare-const x Float32)
      (assert (! (= b (store a 0 5)) :named written))
      (assert (! (fp.isNormal x) :named idle))
      (assert (! (forall ((k Int)) (> (select a k) 0)) :named positive))
      (assert (! (=> p (< (select b i) 0)) :named claim))`;
    expect(await ask(`${script} (check-sat-assuming (q p))`)).toBe("unsat");
    expect(await ask("(get-unsat-core) (get-unsat-assumptions)")).toBe("(written positive claim p)\n(p)");
  });
});
