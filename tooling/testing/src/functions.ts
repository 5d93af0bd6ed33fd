// Standard test functions for optimizers. Each has the minimum 0.

/** At (1, 2, 3, …). */
export const shiftedSphere = (x: Float64Array): number =>
  x.reduce((sum, xi, i) => sum + (xi - i - 1) ** 2, 0);

/** At (1, 1), at the end of a curved valley. */
export const rosenbrock = ([x, y]: Float64Array): number => (1 - x) ** 2 + 100 * (y - x * x) ** 2;

/** At the origin, with a local minimum near every other point of the integer grid. */
export const rastrigin = (x: Float64Array): number =>
  x.reduce((sum, xi) => sum + 10 + xi * xi - 10 * Math.cos(2 * Math.PI * xi), 0);
