// A sparse Jacobian, and damped least squares on it by conjugate gradients (CGLS). An iteration costs
// one pass over the entries, where a dense factorization would be cubic in the number of coordinates.

const MOST_ITERATIONS = 100;
/** The squared gradient must fall by this factor. */
const TOLERANCE = 1e-18;

function squaredNorm(vector: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < vector.length; i++) sum += vector[i] * vector[i];
  return sum;
}

export class Jacobian {
  readonly #rows: number[] = [];
  readonly #columns: number[] = [];
  readonly #entries: number[] = [];
  readonly #height: number;
  readonly #width: number;

  constructor(height: number, width: number) {
    this.#height = height;
    this.#width = width;
  }

  add(row: number, column: number, entry: number): void {
    this.#rows.push(row);
    this.#columns.push(column);
    this.#entries.push(entry);
  }

  /** The factor that gives each row length 1, or 0 for a row that no coordinate moves. */
  rowScales(): Float64Array {
    const squares = new Float64Array(this.#height);
    for (let k = 0; k < this.#entries.length; k++) squares[this.#rows[k]] += this.#entries[k] ** 2;
    return squares.map((square) => (square > 0 ? 1 / Math.sqrt(square) : 0));
  }

  times(vector: Float64Array, product: Float64Array = new Float64Array(this.#height)): Float64Array {
    return this.#multiply(this.#rows, this.#columns, vector, product);
  }

  /** The d that minimizes |W(Jd − target)|² + damping · |d|², where W is the diagonal of the weights. */
  solve(target: Float64Array, weights: Float64Array, damping: number): Float64Array {
    const solution = new Float64Array(this.#width);
    const shortfall = target.map((value, row) => value * weights[row] ** 2);
    const gradient = this.#multiply(this.#columns, this.#rows, shortfall, new Float64Array(this.#width));
    const direction = gradient.slice();
    const image = new Float64Array(this.#height);
    let size = squaredNorm(gradient);
    const enough = size * TOLERANCE;
    for (let i = 0; i < Math.min(2 * this.#width + 2, MOST_ITERATIONS) && size > enough; i++) {
      this.times(direction, image);
      for (let row = 0; row < image.length; row++) image[row] *= weights[row];
      const length = size / (squaredNorm(image) + damping * squaredNorm(direction));
      if (!Number.isFinite(length)) break;
      for (let row = 0; row < image.length; row++) shortfall[row] -= length * image[row] * weights[row];
      this.#multiply(this.#columns, this.#rows, shortfall, gradient);
      for (let column = 0; column < solution.length; column++) {
        solution[column] += length * direction[column];
        gradient[column] -= damping * solution[column];
      }
      const previous = size;
      size = squaredNorm(gradient);
      for (let column = 0; column < solution.length; column++) {
        direction[column] = gradient[column] + (size / previous) * direction[column];
      }
    }
    return solution;
  }

  #multiply(to: number[], from: number[], vector: Float64Array, product: Float64Array): Float64Array {
    const entries = this.#entries;
    product.fill(0);
    for (let k = 0; k < entries.length; k++) product[to[k]] += entries[k] * vector[from[k]];
    return product;
  }
}
