import { expect, test, vi } from "vitest";
import { InputError, OptionError, Session, solve, toJsonResult } from "../src/index.js";

/** Sends each command alone, and checks its reply before the next is sent. */
async function converse(dialogue, options = {}) {
  let replies = [];
  const session = new Session({ interactive: true, stdout: (text) => replies.push(text), ...options });
  for (const [command, expected = ""] of dialogue) {
    replies = [];
    await session.write(command);
    expect(replies.join("\n"), command).toEqual(
      expected instanceof RegExp ? expect.stringMatching(expected) : expected,
    );
  }
  return session;
}

test("a dialogue in the manner of SBV", async () => {
  const session = await converse([
    ...[
      "(set-option :print-success true)",
      "(set-option :global-declarations true)",
      "(set-option :smtlib2_compliant true)",
      '(set-option :diagnostic-output-channel "stdout")',
      "(set-option :produce-models true)",
      "(set-option :pp.max_depth 4294967295)",
      "(set-logic ALL) ; external query, using all logics.\n",
      "(define-fun s1 () (_ FloatingPoint 8 24) ((_ to_fp 8 24) roundNearestTiesToEven (/ 9.0 4.0)))",
      "(push 1)",
      '(declare-fun s0 () (_ FloatingPoint 8 24)) ; tracks user variable "x"\n',
      "(define-fun s2 () Bool (fp.eq (fp.mul roundNearestTiesToEven s0 s0) s1))",
      "(assert (and s2 (fp.isNegative s0)))",
    ].map((command) => [command, "success"]),
    ["(check-sat)", "sat"],
    ["(get-value (s0))", "((s0 (fp #b1 #b01111111 #b10000000000000000000000)))"],
    ["(pop 1)", "success"],
    ["(assert (fp.isNaN s0))", "success"],
    ["(check-sat-assuming (s2))", "unsat"],
    ["(get-unsat-assumptions)", "(s2)"],
    ["(get-option :print-success)", "true"],
    ["(get-info :error-behavior)", "(:error-behavior continued-execution)"],
    ['(echo "a ""b""")', '"a ""b"""'],
    ["(exit)", "success"],
    ["(check-sat)"],
  ]);
  expect(session.ended).toBe(true);
});

test("a script in the manner of CBMC", async () => {
  const dialogue = [
    ['; SMT 2\n(set-info :source "a model checker")(set-option :produce-models true)(set-logic QF_AUFBV)'],
    [
      "(declare-fun |main::1::n!0@1#1| () (_ BitVec 32)) (declare-fun |memory#0| () (Array (_ BitVec 64) Bool))",
    ],
    [
      "(define-fun |main::1::f!0@1#2| () (_ FloatingPoint 8 24) ((_ to_fp 8 24) roundTowardZero |main::1::n!0@1#1|))",
    ],
    [
      "(define-fun |B0| () Bool (= ((_ fp.to_sbv 32) roundTowardZero |main::1::f!0@1#2|) |main::1::n!0@1#1|))",
    ],
    ["(assert (bvsle |main::1::n!0@1#1| (_ bv16777217 32))) (assert (bvsge |main::1::n!0@1#1| (_ bv0 32)))"],
    ["(push 1) (assert (not |B0|)) (check-sat)", "sat"],
    ["(get-value (|B0|))", "((|B0| false))"],
    ["(get-value (|memory#0|))", "((|memory#0| ((as const (Array (_ BitVec 64) Bool)) false)))"],
    ["(get-value (|main::1::n!0@1#1|))", "((|main::1::n!0@1#1| #x01000001))"],
    ["(get-model)", /\(define-fun \|memory#0\| \(\) \(Array .*\(as const/],
  ];
  await converse(dialogue, { interactive: false });
});

test("push, pop and the resets scope assertions and names", async () => {
  await converse([
    [
      "(declare-const p Bool) (assert (! p :named a)) (push 3) (declare-const q Bool) (assert (! (not p) :named b))",
    ],
    ["(assert (! q :named c)) (check-sat) (get-unsat-core)", "unsat\n(a b)"],
    ["(get-model)", /^\(error ".*model is not available/],
    [
      "(pop) (get-info :assertion-stack-levels) (get-assertions)",
      "(:assertion-stack-levels 2)\n((! p :named a))",
    ],
    ["(declare-const q (_ BitVec 3)) (check-sat) (get-assignment)", "sat\n((a true))"],
    ["(pop 3)", /cannot pop 3 of 2 levels/],
    [
      "(reset-assertions) (define-const p Bool false) (check-sat-assuming ((not p))) (get-model)",
      "sat\n(\n)",
    ],
    ["(set-option :random-seed 7) (get-option :random-seed) (reset) (get-option :random-seed)", "7\n0"],
    [
      "(set-option :no-such-thing 1) (get-info :flavour) (get-proof)",
      "unsupported\nunsupported\nunsupported",
    ],
    ["(set-option :print-success 5)", /must be true or false/],
    ['(set-option :regular-output-channel "replies.txt")', /must be ""stdout"" or ""stderr""/],
    ["(check-sat-using (then simplify smt))", "sat"],
  ]);
});

test("after a refused assertion the session lives on, and says sat only once that is popped", async () => {
  await converse([
    ["(declare-const s String) (declare-const p Bool) (push 1)\n"],
    ["(assert (= s s))"],
    ["(check-sat) (get-info :reason-unknown)", "unknown\n(:reason-unknown incomplete)"],
    ["(check-sat-assuming (p (not p)))", "unsat"],
    ["(pop 1) (check-sat)", "sat"],
    ["(push 1) ( ; one\n ; two\n assert (= s s)) (check-sat) (pop 1)", "unknown"],
    ["(get-value (s))", /^\(error "line 4 column \d+: strings are not supported: s/],
    ["(get-value ((assertion_ok p))) (check-sat)", /unknown function.*\nsat$/],
    ["(assert (and p #b2)) (check-sat)", /#b2.*\nunknown$/],
  ]);
});

test("a later check-sat tries the last model first", async () => {
  const script =
    "(declare-const x Float32) (assert (fp.lt (fp.mul RNE x x) (fp.neg x))) (check-sat) (assert (fp.isNegative x)) (check-sat)";
  const [first, second] = await solve(script);
  expect(second.model).toEqual(first.model);
  expect([first.statistics.evaluations > 0, second.statistics.evaluations]).toEqual([true, 0]);
});

test("commands that the timeout left unread are not dropped", async () => {
  let now = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => now++);
  const padding = "(assert (or p q))".repeat(400);
  const results = await solve(
    `(declare-const p Bool)(declare-const q Bool)${padding}(assert false)${"(check-sat)".repeat(20)}`,
    { timeout: 0.3 },
  );
  clock.mockRestore();
  expect(results.map(({ verdict }) => verdict).join(" ")).toMatch(/^(timeout )+(unsat ?)+$/);
});

test("models come as numbers and bits, and survive JSON", async () => {
  const [result] =
    await solve(`(declare-const x Float32) (declare-const z Float64) (declare-const w (_ BitVec 64))
    (declare-const m RoundingMode) (declare-const __proto__ Bool)
    (assert (and (= x ((_ to_fp 8 24) RNE 0.1)) (= z (_ -zero 11 53)) (= (bvnot w) (_ bv0 64)) (= m RTN))) (check-sat)`);
  expect(result.model.x).toMatchObject({
    value: Math.fround(0.1),
    bits: 0x3dcccccdn,
    decimal: "0.1",
    hex: "0x1.99999ap-4",
  });
  expect(Object.values(result.model).map(({ value }) => value)).toEqual([
    Math.fround(0.1),
    -0,
    2n ** 64n - 1n,
    "RTN",
    false,
  ]);
  const { model } = JSON.parse(JSON.stringify(toJsonResult(result)));
  expect([model.z.value, model.w.value, model.x.bits]).toEqual(["-0", "18446744073709551615", "0x3dcccccd"]);
});

test("explain lists what the best candidate violates, in ULPs", async () => {
  const script = `(declare-const x Float32)\n(assert (fp.isNormal x))\n(assert (! (fp.lt x x) :named never))(check-sat)`;
  const [result] = await solve(script, { strategy: "paper", starts: 1, explain: true });
  expect(result.violated).toEqual([
    { line: 3, column: 1, name: "never", text: "(! (fp.lt x x) :named never)", ulps: 1 },
  ]);
});

test("the library rejects bad input and bad options", async () => {
  await expect(solve("(check-sat) (assert y)")).rejects.toBeInstanceOf(InputError);
  for (const options of [
    { timeout: -1 },
    { threads: 1.5 },
    { strategy: "best" },
    { without: ["s9"] },
    { budgets: { s4: 1 } },
  ]) {
    await expect(solve("", options)).rejects.toBeInstanceOf(OptionError);
  }
});
