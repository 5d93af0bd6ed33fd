/** Multiplies the size of a randomized test by TEST_SCALE, for a long run. */
export const scaled = (runs: number): number => Math.ceil(runs * Number(process.env.TEST_SCALE ?? 1));
