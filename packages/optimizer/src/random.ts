// Seeded randomness: Chris Doty-Humphrey's small fast counting generator, on 32-bit words.
import type { Random } from "./contract.js";

const WARM_UP_ROUNDS = 15;

/** Equal seeds and streams give equal sequences; other streams of one seed are independent. */
export function seededRandom(seed: number, stream = 0): Random {
  const state = Int32Array.of(seed, seed / 2 ** 32, stream, 1);
  const random: Random = () => {
    const output = (state[0] + state[1] + state[3]++) | 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + output;
    return (output >>> 0) / 2 ** 32;
  };
  for (let round = 0; round < WARM_UP_ROUNDS; round++) random();
  return random;
}

/** A whole number from 0 up to, but not including, the bound. */
export const randomBelow = (random: Random, bound: number): number => Math.floor(random() * bound);

export const randomItem = <Item>(random: Random, items: readonly Item[]): Item =>
  items[randomBelow(random, items.length)];

/** A whole number of either sign, whose magnitude is log-uniform from 1 up to 2^bits. */
export const randomStep = (random: Random, bits: number): number =>
  Math.floor(2 ** (random() * bits)) * (random() < 0.5 ? -1 : 1);
