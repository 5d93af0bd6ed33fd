// Imported by a test, so that vitest rewrites the uses of these names.
export const FULL_TURN = 360;
export const modulo = (x: number, n: number): number => ((x % n) + n) % n;
