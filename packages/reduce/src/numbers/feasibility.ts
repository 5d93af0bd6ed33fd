// Looks for values of the unbounded variables, once those of the floats and bit-vectors are fixed. Where there are none,
// a sum of the constraints has no unbounded variable left and is false (Farkas's lemma). That sum is the lemma: it
// holds of all floats, and not just of these.
import { type Checkpoint, INT, InternalError, type Rational, rational, type Term } from "@stagesat/terms";
import {
  combination,
  constantForm,
  type Inequality,
  type Linear,
  leafForm,
  MINUS_ONE,
  normalized,
  opposite,
  valueOfForm,
} from "./linear.js";
import { Simplex } from "./simplex.js";

/** Splits on integers in one search. They may go on for ever where the variables have no bounds. */
const MOST_SPLITS = 200;
const MOST_CONFLICTS = 32;

export interface Constraint extends Inequality {
  /** A flat formula that implies it. It is made only if a lemma needs it. */
  readonly reason: () => Term;
}

/** The conclusion follows from the reasons. */
export interface Consequence {
  readonly reasons: readonly Term[];
  readonly conclusion: Inequality;
}

export interface Setting {
  isFree(leaf: Term): boolean;
  /** The value of a leaf that is not free, and the one to start from for a leaf that is. */
  valueOfLeaf(leaf: Term): Rational;
  literalOf(inequality: Inequality): Term;
  readonly checkpoint?: Checkpoint;
}

/** With neither, the search was given up. With both, the values satisfy only most of the constraints. */
export interface Finding {
  readonly values?: ReadonlyMap<Term, Rational>;
  readonly consequences?: readonly Consequence[];
}

/** Groups of constraints that share no free leaf. */
export function independent(constraints: readonly Constraint[], isFree: Setting["isFree"]): Constraint[][] {
  const users = new Map<Term, Constraint[]>();
  for (const constraint of constraints)
    for (const leaf of constraint.form.coefficients.keys())
      if (isFree(leaf) && !users.get(leaf)?.push(constraint)) users.set(leaf, [constraint]);
  const placed = new Set<Constraint>();
  return constraints.flatMap((first) => {
    if (placed.has(first)) return [];
    const group = new Set([first]);
    for (const constraint of group) {
      placed.add(constraint);
      for (const leaf of constraint.form.coefficients.keys()) {
        for (const other of users.get(leaf) ?? []) group.add(other);
        users.delete(leaf);
      }
    }
    return [[...group]];
  });
}

export function findValues(constraints: readonly Constraint[], setting: Setting): Finding {
  const { isFree, valueOfLeaf } = setting;
  const leaves = [
    ...new Set(constraints.flatMap(({ form }) => [...form.coefficients.keys()].filter(isFree))),
  ];
  const columns = new Map(leaves.map((leaf, column) => [leaf, column]));
  const simplex = new Simplex(leaves.map(valueOfLeaf), setting.checkpoint);
  const rows = new Map<number, Constraint>();
  const consequences: Consequence[] = [];
  let splits = 0;

  function add(constraint: Constraint): number {
    const { form, isStrict } = constraint;
    const own = [...form.coefficients].flatMap(([leaf, factor]) =>
      isFree(leaf) ? [[columns.get(leaf) as number, factor] as const] : [],
    );
    const fixed = valueOfForm(form, (leaf) => (isFree(leaf) ? rational.ZERO : valueOfLeaf(leaf)));
    const slack = simplex.addRow(new Map(own), rational.negate(fixed), isStrict);
    rows.set(slack, constraint);
    return slack;
  }

  /** The simplex method is not believed: the sum is formed again from the constraints themselves. */
  function conclude(multiples: ReadonlyMap<number, Rational>): void {
    const used = [...multiples].map(([slack, factor]) => [factor, rows.get(slack) as Constraint] as const);
    const form = combination(used.map(([factor, constraint]) => [factor, constraint.form]));
    if (used.some(([factor]) => rational.sign(factor) <= 0) || [...form.coefficients.keys()].some(isFree))
      throw new InternalError("a certificate of linear arithmetic failed its check");
    const isStrict = used.some(([, constraint]) => constraint.isStrict);
    consequences.push({ reasons: used.map(([, { reason }]) => reason()), conclusion: { form, isStrict } });
  }

  const freePartOf = (variable: number): Linear => {
    if (variable < leaves.length) return leafForm(leaves[variable]);
    const { coefficients } = (rows.get(variable) as Constraint).form;
    return {
      coefficients: new Map([...coefficients].filter(([leaf]) => isFree(leaf))),
      constant: rational.ZERO,
    };
  };

  /**
   * A form that is whole in every solution and not at present. Splitting on one variable can follow a ray for ever, so
   * at times it is the variable less the whole multiples in its row, as in Gomory's cut.
   */
  function splitOn(column: number, values: readonly Rational[]): [Linear, Rational] {
    const plain = leafForm(leaves[column]);
    const row = [...simplex.rowOf(column)].flatMap(([variable, factor]) => {
      const part = freePartOf(variable);
      const isWhole = [...part.coefficients].every(
        ([leaf, { denominator }]) => leaf.sort === INT && denominator === 1n,
      );
      return isWhole ? [[rational.of(-rational.floor(factor)), part] as const] : [];
    });
    const form = splits % 2 === 0 ? combination([[rational.ONE, plain], ...row]) : plain;
    const value = valueOfForm(form, (leaf) => values[columns.get(leaf) as number]);
    return value.denominator === 1n ? [plain, values[column]] : [form, value];
  }

  /** Undefined if this case has no solution, and null once the splits are used up. */
  function search(): Rational[] | undefined | null {
    const multiples = simplex.solve();
    if (multiples) return void conclude(multiples);
    const values = simplex.solution();
    const column = leaves.findIndex((leaf, i) => leaf.sort === INT && values[i].denominator !== 1n);
    if (column < 0) return values;
    if (++splits > MOST_SPLITS) return null;
    const [form, value] = splitOn(column, values);
    const lower = {
      form: combination([
        [rational.ONE, form],
        [MINUS_ONE, constantForm(rational.of(rational.floor(value)))],
      ]),
      isStrict: false,
    };
    const cases = [lower, opposite(lower)].map(normalized);
    // The case towards zero comes first.
    for (const inequality of rational.sign(value) > 0 ? cases : cases.reverse()) {
      const slack = add({ ...inequality, reason: () => setting.literalOf(inequality) });
      const found = search();
      if (found !== undefined) return found;
      simplex.release(slack);
    }
    return undefined;
  }

  for (const constraint of constraints) add(constraint);
  // A round of the engines costs far more than a conflict, so each one is set aside to find the next.
  for (let multiples = simplex.solve(); multiples; multiples = simplex.solve()) {
    conclude(multiples);
    if (consequences.length === MOST_CONFLICTS) return { consequences };
    simplex.release(Math.max(...multiples.keys()));
  }
  const byLeaf = (values: readonly Rational[]): Map<Term, Rational> =>
    new Map(leaves.map((leaf, column) => [leaf, values[column]]));
  if (consequences.length > 0) return { consequences, values: byLeaf(simplex.solution()) };
  const values = search();
  if (values) return { values: byLeaf(values) };
  return values === null ? {} : { consequences };
}
