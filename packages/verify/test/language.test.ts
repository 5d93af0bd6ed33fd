// Each construct against the real call.
import assert from "node:assert";
import { expect, test } from "vitest";
import { compile, expectAgreement, integer, range } from "./agreement.js";

const ON_NUMBERS = [
  "(a, b) => { const label = a < b ? 'Low' : 'high'; return [label.toLowerCase().startsWith('l'), label.length, a < 0 ? label.repeat(-1) : label.repeat(2)]; }",
  "(a, b) => { const { x = 5, y: [first, ...others] = [a, b], ...rest } = { x: a > 0 ? undefined : b, z: a }; return [x, first, others, rest]; }",
  "function (a, b = a * 2, ...more) { return [a, b, more.length, arguments.length]; }",
  "(a, b) => { const fs = []; for (let i = 0; i < 3; i++) fs.push(() => i * a); return fs.map((f) => f() + b); }",
  "(a, b) => { var s; for (var i = 0; i < 3; i++) s = (s || 0) + twice(a); function twice(x) { return x + x; } return [s, i]; }",
  "(a, b) => { const early = () => late; if (a > b) return early(); const late = 1; return early(); }",
  "(a, b) => { const k = 1; if (a < 0) k = 2; return k; }",
  "(a, b) => { const p = { v: a }, q = a < b ? p : { v: b }; q.v += 1; return [p, q, p === q]; }",
  "(a, b) => { const p = a > 0 ? { q: { r: b } } : null; return [p?.q.r, p?.f?.(), p?.q?.r ?? 7]; }",
  "(a, b) => (a > 0 ? { x: 1 } : undefined).x",
  "(a, b) => { let x = a > 1 ? null : a; x ??= b; x ||= 3; x &&= x + 1; return x; }",
  "(a, b) => { outer: for (const i of [1, 2, 3]) { for (const j of [1, 2]) { if (a < i) continue outer; if (b < j) break outer; a -= j; } } return a; }",
  "(a, b) => { let n = 0; do { a /= 4; n++; } while (a > 1); return n; }",
  "(a, b) => { const o = { b: 1, 2: a, a: b, 1: 0 }; let s = ''; for (const k in o) s += k; return [s, Object.values(o), { ...o, b: a }, 'a' in o]; }",
  "(a, b) => { try { if (a < b) throw new RangeError('bad ' + a); return 0; } catch (e) { return [e instanceof RangeError, e instanceof TypeError, e.name]; } }",
  "(a, b) => ({ k: a, get(x) { return this.k + x; } }).get(b)",
  "(a, b) => [typeof a, typeof (a > b), typeof (a > 0 ? 'x' : undefined), a > 0 ? 'up' : 'down']",
  "(a, b) => { const { abs, max } = Math; return [max.apply(null, [a, b]), abs.call(null, a), Math.min(), Number.EPSILON * a]; }",
  "(a, b) => [Number(a.toFixed(2)), parseFloat(b.toFixed()), +(a * 1e15).toFixed(1), parseFloat(a)]",
  "(a, b) => [Math.round(a) === Math.floor(b), Math.round(a / 3 * 3) === Math.trunc(a)]",
  "(a, b) => [new Float32Array([a, b])[1], ...new Uint8ClampedArray([a, b * 100, 2.5]), ...new Int8Array([a]), new Uint16Array(2).fill(b)[1]]",
];

const ON_LISTS = [
  "(xs, i) => [Math.floor((i + 2) * 1501199875790165 / 3) % 7, Math.floor((i + 9) / (xs.length + 1)) | 0, Math.round(xs[0]) / 100 === Math.floor(xs[1]) / 100]",
  "(xs, i) => [xs.at(i), xs[i], xs.slice(i), xs.slice(1, i), xs.concat([i], 3), xs.includes(i), xs.indexOf(i), xs.includes(NaN, 1)]",
  "(xs, i) => [xs.filter((x) => x > i), xs.find((x) => x > i), xs.findIndex((x) => x > i), xs.findLast((x) => x > i), xs.findLastIndex((x) => x > i)]",
  "(xs, i) => [xs.every((x) => x > i), xs.some((x, k) => x > k), xs.reduce((s, x) => s + x), xs.reduceRight((s, x) => s - x, i)]",
  "(xs, i) => [xs.flatMap((x) => [x, [i]]), [xs, [xs]].flat(2), [...xs.entries()], [...xs.keys()], xs.toReversed(), Math.max(...xs)]",
  "(xs, i) => [xs.shift(), xs.unshift(i, 1), xs.pop(), xs.reverse(), xs.fill(9, i)]",
  "(xs, i) => [xs.toSorted((a, b) => a - b), [...xs].sort(function (a, b) { return b - a; }), xs.sort((a, b) => Math.abs(a) - Math.abs(b))]",
  "(xs, i) => { const out = new Array(3); if (i >= 0) out[i] = 1; return [out.map((x) => x + 1), Array.from({ length: i }, (_, k) => k), Array(i).fill(0)]; }",
  "(xs, i) => { const f = (n) => (n <= 1 ? 1 : n * f(n - 1)); return f(i) * 10 ** i; }",
  "(xs, i) => { const counts = [0, 0, 0, 0]; for (const x of xs) counts[x & 3]++; return [counts, { a: 1, b: 2 }[i > 0 ? 'a' : 'c']]; }",
];

test.each(ON_NUMBERS)("%s", (text) => {
  for (const input of [{}, range(-4, 300)])
    expect(expectAgreement(compile(text), { inputs: [input, input] })).toBeGreaterThan(30);
});

test.each(ON_LISTS)("%s", (text) => {
  const inputs = [{ array: { min: -5, max: 5, nan: true }, length: { max: 3 } }, integer(-2, 4)];
  expect(expectAgreement(compile(text), { inputs }, 100)).toBeGreaterThan(50);
});

test("tables, objects and methods come from the scope", () => {
  const table = Float64Array.of(1, 2.5, 4);
  const units = {
    km: 1000,
    m: 1,
    scale(x) {
      return x * this.km;
    },
  };
  const root = Math.sqrt;
  const fn = (x, i, unit) => root(table[i] * units.scale(x)) / units[unit];
  const inputs = [{}, integer(0, 3), { oneOf: ["km", "m", "mile"] }];
  expect(expectAgreement(fn, { inputs, scope: { table, units, root } })).toBe(60);
});

test("assert is a throw", () => {
  const fn = (x) => {
    assert(x !== 1);
    assert.ok(x >= 0, "negative");
  };
  // vitest makes a default import the property `default` of its module.
  const scope = { default: assert };
  expect(expectAgreement(fn, { inputs: [{}], scope })).toBe(60);
});
