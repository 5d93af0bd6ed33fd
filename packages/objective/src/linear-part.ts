// Finds Ax = b in the affine equalities that are asserted unconditionally, read over the reals.
import type { Equation } from "@stagesat/projection";
import {
  type Checkpoint,
  floatToNumber,
  foldTerms,
  formatOf,
  isConstant,
  type Literal,
  postOrder,
  type Term,
} from "@stagesat/terms";
import type { SearchSpace } from "./space.js";
import { nativeFormatOf } from "./values/representation.js";

export interface LinearPart {
  /** Orthonormal rows over the coordinates. */
  readonly rows: readonly Equation[];
  /** The constraints that the rows stand for. */
  readonly covered: ReadonlySet<Literal>;
}

/**
 * Factoring a block takes about rows · columns · min(rows, columns) steps and cannot be interrupted.
 * A block beyond this keeps its plain residuals, as the paper's does when the projection fails.
 */
const MOST_FACTORING_STEPS = 4e6;

const numberOf = (constant: Term): number => floatToNumber(formatOf(constant), constant.value);

/** An application as a weighted sum of its operands, if it is one. */
function summands({ operator, operands }: Term): [Term, number][] | undefined {
  const [first, x, y, z] = operands;
  const product = (): [Term, number] | undefined =>
    isConstant(x) ? [y, numberOf(x)] : isConstant(y) ? [x, numberOf(y)] : undefined;
  if (operator === "fp.neg") return [[first, -1]];
  if (operator === "fp.from_float") return [[x, 1]];
  if (operator === "fp.add") return [x, y].map((term) => [term, 1]);
  if (operator === "fp.div") return isConstant(y) ? [[x, 1 / numberOf(y)]] : undefined;
  const scaled = operator === "fp.mul" || operator === "fp.fma" ? product() : undefined;
  return scaled && (z ? [scaled, [z, 1]] : [scaled]);
}

/** Pushes the weights 1 and −1 from the two sides down to the variables, so shared terms are visited once. */
function equationOf([left, right]: readonly Term[], columnOf: Map<Term, number>): Equation | undefined {
  const weights = new Map([[left, 1]]);
  weights.set(right, (weights.get(right) ?? 0) - 1);
  const equation = { columns: [] as number[], coefficients: [] as number[], constant: 0 };
  for (const term of postOrder([left, right]).reverse()) {
    const weight = weights.get(term) ?? 0;
    if (weight === 0) continue;
    if (isConstant(term)) equation.constant -= weight * numberOf(term);
    if (columnOf.has(term)) {
      equation.columns.push(columnOf.get(term) as number);
      equation.coefficients.push(weight);
    }
    for (const [part, factor] of summands(term) ?? [])
      weights.set(part, (weights.get(part) ?? 0) + weight * factor);
  }
  const isUsable =
    equation.columns.length > 0 && [...equation.coefficients, equation.constant].every(Number.isFinite);
  return isUsable ? equation : undefined;
}

export async function linearPartOf(space: SearchSpace, checkpoint?: Checkpoint): Promise<LinearPart> {
  const columnOf = new Map(space.variables.map((variable, column) => [variable, column]));
  const isAffine: (term: Term) => boolean = foldTerms<boolean>((term) => {
    if (!nativeFormatOf(term.sort)) return false;
    return term.operands.length === 0 || (summands(term)?.every(([part]) => isAffine(part)) ?? false);
  }, checkpoint);

  const sources = new Map<Equation, Literal>();
  for (const literal of space.constraints) {
    const { operator, operands } = literal.atom;
    if (!literal.positive || (operator !== "=" && operator !== "fp.eq") || !operands.every(isAffine))
      continue;
    checkpoint?.();
    const equation = equationOf(operands, columnOf);
    if (equation) sources.set(equation, literal);
  }
  if (sources.size === 0) return { rows: [], covered: new Set() };

  // Loaded only now, because the matrix library takes longer to load than most problems take to solve.
  const { independentBlocks, projectionOnto } = await import("@stagesat/projection");
  const blocks = independentBlocks([...sources.keys()]).filter(
    ({ equations: { length: rows }, columns: { length: columns } }) =>
      rows * columns * Math.min(rows, columns) <= MOST_FACTORING_STEPS,
  );
  return {
    rows: blocks.flatMap(({ equations }) => {
      for (const _ of equations) checkpoint?.();
      return projectionOnto(equations).rows;
    }),
    covered: new Set(
      blocks.flatMap(({ equations }) => equations.map((equation) => sources.get(equation) as Literal)),
    ),
  };
}
