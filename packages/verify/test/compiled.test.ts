// Functions as compilers leave them.
import { transformSync } from "esbuild";
import ts from "typescript";
import { expect, test } from "vitest";
import { verify } from "../src/index.js";
import { compile, expectAgreement, range } from "./agreement.js";
import * as helpers from "./helpers.js";
import { FULL_TURN, modulo } from "./helpers.js";

const SOURCE = `
  import { FULL_TURN, modulo } from "./helpers";
  export const HALF = 0.5;
  export function square(x: number) { return x ** 2; }
  export function turn({ angle, ...rest }: any, extra = 1, ...more: number[]) {
    const add = (x: number): number => x + (rest?.offset ?? HALF);
    function isLarge(x: number) { return x > 100 ? true : undefined; }
    let sum = 0;
    for (const x of [extra, ...more]) sum += square(x);
    const [first, second = 2] = [add(angle), isLarge(sum)];
    return { ...rest, angle: modulo(first as number, FULL_TURN), second };
  }`;

const byTsc = (target) =>
  ts.transpileModule(SOURCE, { compilerOptions: { target, module: "commonjs" } }).outputText;
const byEsbuild = (options) => transformSync(SOURCE, { loader: "ts", format: "cjs", ...options }).code;

test.each([
  ["tsc", () => byTsc("es2022")],
  ["tsc for ES2015", () => byTsc("es2015")],
  ["tsc for ES5", () => byTsc("es5")],
  ["esbuild", () => byEsbuild({})],
  ["esbuild with keepNames", () => byEsbuild({ keepNames: true })],
  ["esbuild for ES2015", () => byEsbuild({ target: "es2015" })],
  ["esbuild, minified", () => byEsbuild({ minify: true })],
  ["tsx", () => byEsbuild({ minifyWhitespace: true, keepNames: true })],
])("%s", (_, build) => {
  const module = { exports: {} };
  const code = build();
  // A minifier renames a constant, which must then be passed by its new name.
  const half = /(\w+) ?= ?0?\.5/.exec(code)[1];
  new Function("module", "exports", "require", code)(module, module.exports, () => helpers);
  const { turn, square, HALF } = module.exports;
  const inputs = [{ angle: {}, offset: { oneOf: [3, null] } }, range(-9, 9), range(0, 20)];
  expect(expectAgreement(turn, { inputs, scope: { ...helpers, square, [half]: HALF } })).toBe(60);
});

test("vitest's imports", async () => {
  const wrap = (x: number) => modulo(x, FULL_TURN);
  expect(String(wrap)).toMatch(/__vi\w+import/);
  for (const scope of [{ modulo, FULL_TURN }, { ...helpers }])
    expect(
      await verify(wrap, { inputs: [{ finite: true }], ensures: (r) => r < FULL_TURN, scope, timeout: 150 }),
    ).toEqual({ verdict: "holds" });
});

test("Istanbul's counters, and methods", () => {
  const counted = compile(`(() => {
    const counters = { s: [0], f: [0], b: [[0, 0]] }, cov_2f1x9kq7ab = () => counters;
    return (x) => { cov_2f1x9kq7ab().f[0]++; return x > 0 ? (cov_2f1x9kq7ab().b[0][0]++, x) : (cov_2f1x9kq7ab().b[0][1]++, -x); };
  })()`);
  const method = compile("class { static twice(x) { return 2 * x; } // done\n }.twice");
  for (const fn of [counted, method]) expect(expectAgreement(fn, { inputs: [{}] })).toBe(60);
});
