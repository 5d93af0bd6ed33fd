// The symbols of the theories: literals, named constants, and what is refused by name.
import {
  applyOtherSymbol,
  applySymbol,
  bitVectorSort,
  type FloatSort,
  floatSort,
  INT,
  isNumeric,
  isOtherSymbol,
  isTheorySymbol,
  numberTerm,
  power,
  promoted,
  REAL,
  rational,
  rationalTerm,
  softfloat,
  type Term,
  type TermStore,
} from "@stagesat/terms";
import { adviceOnIndexedConstant, adviceOnIndexedFunction } from "./advice/literals.js";
import { advised } from "./advice/wording.js";
import { Fault, refusal } from "./errors.js";
import { type Atom, describe, expectAtom, expectNumeral, type List } from "./expression.js";
import { applyExtension } from "./extensions.js";
import { MODE_NAMES } from "./print.js";
import { applyToRationals, type Numeral, readRational, timesPowerOfTwo } from "./rationals.js";
import { isTerm, type Value } from "./scope.js";

const MODES = new Map(
  softfloat.ROUNDING_MODES.flatMap((mode) => [
    [mode, mode] as [string, typeof mode],
    [MODE_NAMES[mode], mode],
  ]),
);

const SPECIAL_FLOATS = new Map<string, (sort: FloatSort) => bigint>([
  ["+zero", (sort) => softfloat.zero(sort)],
  ["-zero", (sort) => softfloat.zero(sort, true)],
  ["+oo", (sort) => softfloat.infinity(sort)],
  ["-oo", (sort) => softfloat.infinity(sort, true)],
  ["NaN", softfloat.nan],
]);

const LACKING: [RegExp, string][] = [
  [/^(str|re|seq)\.|^(int\.to\.str|char)$/, "strings are"],
  [/^(set|bag)\./, "sets are"],
  [/^\^$/, "powers other than small whole ones are"],
];

/** Throws if the symbol belongs to a theory that we lack. */
function refuseIfLacking(symbol: Atom): void {
  const [, theory] = LACKING.find(([pattern]) => pattern.test(symbol.value)) ?? [];
  if (theory) throw new Fault(`${theory} not supported: ${describe(symbol)}`, symbol, true);
}

export const termOf = (store: TermStore, value: Value): Term =>
  isTerm(value)
    ? value
    : numberTerm(store, value.isInt ? INT : REAL, rational.of(value.numerator, value.denominator));

/** Where Ints and Reals stand side by side, all become Real. */
export const alike = (store: TermStore, terms: readonly Term[]): readonly Term[] =>
  terms.some(({ sort }) => sort === REAL) ? terms.map((term) => promoted(store, term, REAL)) : terms;

/** An atom that the script has not defined. */
export function builtInAtom(store: TermStore, atom: Atom): Value {
  const { type, value } = atom;
  if (type === "bits") {
    const sort = bitVectorSort((value.length - 2) * (value[1] === "x" ? 4 : 1));
    return store.constant(sort, BigInt(`0${value.slice(1)}`));
  }
  if (type === "string") throw refusal("strings are", atom);
  if (value === "true" || value === "false") return store.bool(value === "true");
  const mode = MODES.get(value);
  const known = mode ? store.mode(mode) : readRational(value, atom);
  if (known) return known;
  if (isTheorySymbol(value) || isOtherSymbol(value)) throw new Fault(`${value} needs arguments`, atom);
  throw new Fault(
    type === "symbol" ? `unknown constant ${describe(atom)}` : `unexpected ${describe(atom)}`,
    atom,
  );
}

/** `(_ name index…)`. */
export function readIndexed(list: List): { symbol: Atom; indices: number[] } {
  if (list.items.length < 3) throw new Fault("expected (_ name index...)", list);
  const symbol = expectAtom(list.items[1], "symbol", "a name");
  refuseIfLacking(symbol);
  return { symbol, indices: list.items.slice(2).map(expectNumeral) };
}

export function indexedConstant(store: TermStore, list: List): Term {
  const [, name, ...rest] = list.items;
  if (name?.type === "symbol" && isTheorySymbol(name.value)) {
    const advice = adviceOnIndexedFunction(name.value, rest);
    throw new Fault(advised(`${name.value} needs arguments`, advice), list);
  }
  const { symbol, indices } = readIndexed(list);
  const special = SPECIAL_FLOATS.get(symbol.value);
  if (special && indices.length === 2) {
    const sort = floatSort(indices[0], indices[1]);
    return store.constant(sort, special(sort));
  }
  const number =
    /^bv\d+$/.test(symbol.value) && indices.length === 1 && readRational(symbol.value.slice(2), symbol);
  if (number) return store.constant(bitVectorSort(indices[0]), number.numerator);
  const cause = `unknown constant (_ ${describe(symbol)} ${indices.join(" ")})`;
  throw new Fault(advised(cause, adviceOnIndexedConstant(symbol.value, indices)), list);
}

function floatFromRational(
  store: TermStore,
  indices: readonly number[],
  operands: readonly Value[],
  at: List,
  count: (step: Value) => void,
): Term {
  const [mode, first, second] = operands as [Value, Numeral, Numeral?];
  if (
    indices.length !== 2 ||
    operands.length < 2 ||
    operands.length > 3 ||
    !isTerm(mode) ||
    operands.slice(1).some(isTerm)
  ) {
    throw new Fault("expected ((_ to_fp exponent significand) rounding-mode number)", at);
  }
  const { numerator, denominator } = second ? timesPowerOfTwo(first, second, at) : first;
  count({ numerator, denominator, isInt: false });
  return rationalTerm(store, floatSort(indices[0], indices[1]), mode, numerator, denominator);
}

/** Applies a symbol that the script has not defined. `at` is the whole application, and `count` is shown the numbers on the way. */
export function applyBuiltIn(
  store: TermStore,
  symbol: Atom,
  indices: readonly number[],
  operands: readonly Value[],
  at: List,
  count: (step: Value) => void,
): Value {
  const name = symbol.value;
  const isKnown = isTheorySymbol(name);
  if (isKnown && operands.every((operand) => isTerm(operand) && !isNumeric(operand.sort)))
    return applySymbol(store, name, operands as Term[], indices);
  if (name === "to_fp" && !operands.slice(1).some(isTerm))
    return floatFromRational(store, indices, operands, at, count);
  const constant = operands.some(isTerm)
    ? undefined
    : applyToRationals(name, operands as Numeral[], at, count);
  if (constant) return constant;
  const terms = operands.map((operand) => termOf(store, operand));
  if (name === "to_fp" && terms.length === 3)
    throw refusal("to_fp with an exponent and a number that is not constant is", at);
  if (isOtherSymbol(name)) return applyOtherSymbol(store, name, terms, indices);
  if (isKnown) return applySymbol(store, name, alike(store, terms), indices);
  const raised = name === "^" && terms.length === 2 ? power(store, terms[0], terms[1]) : undefined;
  const extended = raised ?? applyExtension(store, name, terms, indices);
  if (extended) return extended;
  refuseIfLacking(symbol);
  throw new Fault(`unknown function ${describe(symbol)}`, symbol);
}
