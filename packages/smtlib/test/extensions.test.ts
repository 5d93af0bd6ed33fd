// What Z3's clients write beyond the standard, with Z3 as the oracle.
import { solve } from "@stagesat/session";
import { askZ3 } from "@stagesat/testing";
import { expect, test } from "vitest";

async function replies(script) {
  const texts = [];
  await solve(script, { stdout: (text) => texts.push(text) });
  return texts;
}

/** Z3 must find no term that differs from our value for it. */
async function expectSameValues(terms) {
  const [, ...values] = await replies(`(check-sat) ${terms.map((term) => `(eval ${term})`).join(" ")}`);
  expect(values).toHaveLength(terms.length);
  const claims = terms.map((term, i) => `(= ${term} ${values[i]})`);
  expect(await askZ3(`(assert (not (and ${claims.join(" ")}))) (check-sat)`)).toBe("unsat");
}

const pairsOf = (values) => values.flatMap((x) => values.map((y) => `${x} ${y}`));
const words = (width) => Array.from({ length: 2 ** width }, (_, i) => `(_ bv${i} ${width})`);
const TRUTHS = ["false", "true"];

test.each([
  ...["bvudiv_i", "bvsdiv_i", "bvurem_i", "bvsrem_i", "bvsmod_i"],
  ...["bvumul_noovfl", "bvsmul_noovfl", "bvsmul_noudfl", "ext_rotate_left", "ext_rotate_right"],
])("%s, on all short words", (name) =>
  expectSameValues([2, 3].flatMap((width) => pairsOf(words(width))).map((pair) => `(${name} ${pair})`)),
);

test("connectives and counts", () => {
  const counts = [0, 1, 2, 3, 5, 9].flatMap((bound) => [
    ...["at-most", "at-least"].map((name) => `(_ ${name} ${bound})`),
    ...["pble", "pbge", "pbeq"].map((name) => `(_ ${name} ${bound} 2 3)`),
  ]);
  return expectSameValues(
    ["implies", "iff", ...counts].flatMap((head) => pairsOf(TRUTHS).map((pair) => `(${head} ${pair})`)),
  );
});

test("sets and maps", () => {
  const sets = TRUTHS.flatMap((rest) =>
    TRUTHS.map((first) => `(store ((as const (Array Int Bool)) ${rest}) 0 ${first})`),
  );
  const heads = ["union", "intersection", "setminus", "(_ map (=> (Bool Bool) Bool))"];
  const arrays = [
    ...sets.map((set) => `(complement ${set})`),
    ...heads.flatMap((head) => pairsOf(sets).map((pair) => `(${head} ${pair})`)),
  ];
  return expectSameValues(arrays.flatMap((array) => [0, 1].map((i) => `(select ${array} ${i})`)));
});

test.each([
  ["(not (subset a (union a b)))", "unsat"],
  ["(and (subset a b) (select a 1) (not (select b 1)))", "unsat"],
  ["(and (subset a b) (not (subset b a)))", "sat"],
  ["(distinct (select ((_ map f) a) 1) (f (select a 1)))", "unsat"],
])("%s is %s", async (formula, verdict) => {
  const sets = "(declare-const a (Array Int Bool)) (declare-const b (Array Int Bool))";
  expect(await replies(`${sets} (declare-fun f (Bool) Int) (assert ${formula}) (check-sat)`)).toEqual([
    verdict,
  ]);
});

test("a script may declare these names", async () => {
  const script = "(declare-fun union (Int) Int) (assert (= (union 1) 2)) (check-sat) (eval (union 1))";
  expect(await replies(script)).toEqual(["sat", "2"]);
});

test.each([
  ["(iff 1 2)", "iff takes two Bools"],
  ["((_ pbeq 1 1) true false)", "a weight for each"],
  ["(subset true true)", "subset takes two arrays of Bool"],
  ["((_ map not) true)", "map takes arrays"],
])("%s is refused", (formula, message) => expect(replies(`(assert ${formula})`)).rejects.toThrow(message));

test("the value of a function's name is the array of its values", async () => {
  const [, table] = await replies(`(declare-fun g (Int Bool) Int)
    (assert (and (= (g 1 true) 5) (= (g 2 false) 7))) (check-sat) (eval g) `);
  const claim = `(and (= (select ${table} 1 true) 5) (= (select ${table} 2 false) 7))`;
  expect(await askZ3(`(assert (not ${claim})) (check-sat)`)).toBe("unsat");
  expect(await replies("(declare-fun h (Int) Bool) (assert (h 0)) (check-sat) (get-value (h))")).toEqual([
    "sat",
    "((h ((as const (Array Int Bool)) true)))",
  ]);
});
