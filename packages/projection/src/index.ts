// Orthogonal projection onto Ax = b (the paper's section 3.2, Lemma 1).
//
// With the singular value decomposition A = UΣVᵀ, the paper's x − Aᵀ(AAᵀ)†(Ax − b) is x − V(Vᵀx − Σ†Uᵀb).
// So the system is kept as orthonormal rows, and the squared distance is the sum of their squared
// residuals. Forming AAᵀ would square the condition number, and the dense projector would cost n².
import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { type Block, type Equation, independentBlocks } from "./blocks.js";

export { type Block, type Equation, independentBlocks };

export interface Projection {
  /** Orthonormal equations with the same solutions; for an inconsistent system, the least-squares ones. */
  readonly rows: readonly Equation[];
  /** The nearest solution to x. */
  project(x: ArrayLike<number>): Float64Array;
  squaredDistance(x: ArrayLike<number>): number;
}

function orthonormalize({ columns, equations }: Block): Equation[] {
  const positions = new Map(columns.map((column, position) => [column, position]));
  const matrix = Matrix.zeros(equations.length, columns.length);
  // Rows are scaled alike, or a row of small coefficients would pass for rounding noise.
  const constants = equations.map((equation, row) => {
    const scale = equation.coefficients.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1;
    for (const [i, column] of equation.columns.entries()) {
      matrix.set(row, positions.get(column) as number, equation.coefficients[i] / scale);
    }
    return equation.constant / scale;
  });
  const svd = new SingularValueDecomposition(matrix, { autoTranspose: true });
  const [left, right] = [svd.leftSingularVectors, svd.rightSingularVectors];
  const noise = 4 * Number.EPSILON * Math.max(matrix.rows, matrix.columns) * svd.norm2;
  return svd.diagonal.flatMap((singularValue, k) => {
    if (!(singularValue > noise)) return [];
    const constant = constants.reduce((sum, value, row) => sum + left.get(row, k) * value, 0) / singularValue;
    return [{ columns, coefficients: right.getColumn(k), constant }];
  });
}

const residual = ({ columns, coefficients, constant }: Equation, x: ArrayLike<number>): number =>
  columns.reduce((sum, column, i) => sum + coefficients[i] * x[column], -constant);

/** Factors each independent block once. The cost is cubic in the size of the largest. */
export function projectionOnto(equations: readonly Equation[]): Projection {
  for (const [row, { columns, coefficients, constant }] of equations.entries()) {
    if (columns.length !== coefficients.length || ![...coefficients, constant].every(Number.isFinite)) {
      throw new RangeError(
        `equation ${row} needs a finite constant, and one finite coefficient for each column`,
      );
    }
  }
  const rows = independentBlocks(equations).flatMap(orthonormalize);
  return {
    rows,
    project(x) {
      const nearest = Float64Array.from(x);
      for (const row of rows) {
        const excess = residual(row, x);
        for (const [i, column] of row.columns.entries()) nearest[column] -= excess * row.coefficients[i];
      }
      return nearest;
    },
    squaredDistance: (x) => rows.reduce((sum, row) => sum + residual(row, x) ** 2, 0),
  };
}
