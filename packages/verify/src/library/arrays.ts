// The methods of arrays, as JavaScript for the machine to run. They are text, so that no compiler rewrites them.
import { isTruthy } from "../machine/conversions.js";
import { distrust, type Machine } from "../machine/machine.js";
import { is, type Value } from "../machine/values.js";
import { textOf } from "../source/parse.js";

const each = (step: string): string => `for (let i = 0, n = this.length; i < n; i++) ${step}`;
const backward = (step: string): string => `for (let i = this.length - 1; i >= 0; i--) ${step}`;
const VISIT = "f.call(self, this[i], i, this)";
/** An index that may count from the end, kept within the array. */
const PLACE = `const place = (at, otherwise) => {
  if (at === undefined) return otherwise;
  const whole = Math.trunc(at) || 0;
  return Math.min(Math.max(whole < 0 ? this.length + whole : whole, 0), this.length) | 0;
};`;
const WITHIN =
  "for (let i = 0, from = place(start, 0), to = place(end, this.length); i < this.length; i++) if (i >= from && i < to)";
const COPY = "out.length++; if (i in from) out[out.length - 1] = from[i];";

const reducing = (loop: (step: string) => string): string => `function (f, ...first) {
  let has = first.length > 0, sum = first[0];
  ${loop("if (i in this) { sum = has ? f(sum, this[i], i, this) : this[i]; has = true; }")}
  if (!has) throw new TypeError();
  return sum;
}`;

const METHODS: Readonly<Record<string, string>> = {
  at: "function (at) { const i = Math.trunc(at) || 0; return this[i < 0 ? this.length + i : i]; }",
  concat: `function (...more) {
    const out = [];
    for (const from of [this, ...more])
      if (!Array.isArray(from)) out.push(from);
      else for (let i = 0; i < from.length; i++) { ${COPY} }
    return out;
  }`,
  entries: "function () { return [...this].map((item, i) => [i, item]); }",
  every: `function (f, self) { ${each(`if (i in this && !${VISIT}) return false;`)} return true; }`,
  fill: `function (item, start, end) { ${PLACE} ${WITHIN} this[i] = item; return this; }`,
  filter: `function (f, self) { const out = []; ${each(`if (i in this) { const item = this[i]; if (${VISIT}) out.push(item); }`)} return out; }`,
  find: `function (f, self) { ${each(`{ const item = this[i]; if (${VISIT}) return item; }`)} }`,
  findIndex: `function (f, self) { ${each(`if (${VISIT}) return i;`)} return -1; }`,
  findLast: `function (f, self) { ${backward(`{ const item = this[i]; if (${VISIT}) return item; }`)} }`,
  findLastIndex: `function (f, self) { ${backward(`if (${VISIT}) return i;`)} return -1; }`,
  flat: `function (depth = 1) {
    const out = [];
    this.forEach((item) => (depth >= 1 && Array.isArray(item) ? out.push(...item.flat(depth - 1)) : out.push(item)));
    return out;
  }`,
  flatMap: "function (f, self) { return this.map(f, self).flat(); }",
  forEach: `function (f, self) { ${each(`if (i in this) ${VISIT};`)} }`,
  includes: `function (x, start, end) { ${PLACE} end = undefined; ${WITHIN} if (this[i] === x || Object.is(this[i], x)) return true; return false; }`,
  indexOf: `function (x, start, end) { ${PLACE} end = undefined; ${WITHIN} if (i in this && this[i] === x) return i; return -1; }`,
  join: `function (between = ",") { let text = ""; ${each('text += (i > 0 ? "" + between : "") + (this[i] ?? "");')} return text; }`,
  keys: "function () { return [...this].map((_, i) => i); }",
  map: `function (f, self) { const out = []; ${each(`{ out.length = i + 1; if (i in this) out[i] = ${VISIT}; }`)} return out; }`,
  pop: "function () { const last = this[this.length - 1]; if (this.length > 0) this.length--; return last; }",
  push: "function (...items) { for (const item of items) this[this.length] = item; return this.length; }",
  reduce: reducing(each),
  reduceRight: reducing(backward),
  reverse: `function () { const old = [...this]; ${each("this[i] = old[n - 1 - i];")} return this; }`,
  shift: "function () { const [first, ...rest] = this; this.length = 0; this.push(...rest); return first; }",
  slice: `function (start, end) { ${PLACE} const out = []; ${WITHIN} { const from = this; ${COPY} } return out; }`,
  some: `function (f, self) { ${each(`if (i in this && ${VISIT}) return true;`)} return false; }`,
  toReversed: "function () { return [...this].reverse(); }",
  toSorted: "function (f) { return [...this].sort(f); }",
  unshift:
    "function (...items) { const old = [...this]; this.length = 0; return this.push(...items, ...old); }",
  values: "function () { return [...this]; }",
};

/** A stable sort has one result, provided that the comparison is an order. `doubt` is told where it may not be. */
const SORT = `(items, isAfter, doubt, agree) => {
  for (const item of items) doubt(item === undefined);
  for (let i = 1; i < items.length; i++)
    for (let j = i; j > 0; j--) {
      const a = items[j - 1], b = items[j], swaps = isAfter(a, b, doubt);
      items[j - 1] = swaps ? b : a;
      items[j] = swaps ? a : b;
    }
  if (agree) for (let i = 0; i < items.length; i++) for (let j = 0; j < i; j++) doubt(!agree(items, j, i));
  return items;
}`;

const BY_NUMBER = (order: string): string =>
  `(a, b, doubt) => { doubt(+a !== +a || +b !== +b); return +a ${order} +b; }`;
const BY_TEXT = `(a, b, doubt) => { doubt(typeof a !== "string" || typeof b !== "string"); return a > b; }`;
const BY_FUNCTION = `(f) => [(a, b) => f(a, b) > 0, (items, j, i) => {
  const order = (x, y) => Math.sign(f(items[x], items[y]));
  return order(j, i) <= 0 && order(i, j) === -order(j, i) && (j + 1 === i || (order(j, i) === 0) === (order(j, j + 1) === 0 && order(j + 1, i) === 0));
}]`;

/** "<" or ">" for `(a, b) => b - a` and `(a, b) => a - b`, which are orders on all numbers but NaN. */
function subtractionOrder(compare: Value): string | undefined {
  if (!is(compare, "closure")) return undefined;
  const [a, b] = compare.node.params.map((parameter) =>
    parameter.type === "Identifier" ? parameter.name : "?",
  );
  const body = textOf(compare.node.body).replace(/^\{\s*return\b|[\s;}]/g, "");
  return body === `${a}-${b}` ? ">" : body === `${b}-${a}` ? "<" : undefined;
}

function sort(m: Machine, compare: Value, items: Value): Value {
  const problem =
    compare === undefined
      ? "`sort` without a comparison orders numbers by their text"
      : "`sort` may get a comparison that is not a consistent order";
  const doubt: Value = {
    kind: "builtin",
    call: ([isSo]) => m.paths.branch(isTruthy(m, isSo), () => distrust(m, problem)),
  };
  const order = subtractionOrder(compare);
  if (order || compare === undefined)
    return m.call(m.library(SORT), [items, m.library(order ? BY_NUMBER(order) : BY_TEXT), doubt]);
  const both = m.call(m.library(BY_FUNCTION), [compare]);
  return m.call(m.library("(sort, items, doubt, [isAfter, agree]) => sort(items, isAfter, doubt, agree)"), [
    m.library(SORT),
    items,
    doubt,
    both,
  ]);
}

export function arrayMethod(m: Machine, name: string): Value {
  if (name === "sort") return { kind: "builtin", call: ([compare], items) => sort(m, compare, items) };
  return Object.hasOwn(METHODS, name) ? m.library(METHODS[name]) : undefined;
}
