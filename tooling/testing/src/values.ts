import { type Random, randomBelow, randomItem } from "@stagesat/optimizer";
import { numberToFloat, type Sort, softfloat } from "@stagesat/terms";

function randomBits(random: Random, width: number): bigint {
  let bits = 0n;
  for (let filled = 0; filled < width; filled += 32)
    bits = (bits << 32n) | BigInt(randomBelow(random, 2 ** 32));
  return BigInt.asUintN(width, bits);
}

/** Mostly all zeros or all ones, or runs of each: the patterns that make ties and carries. */
function sparseBits(random: Random, width: number): bigint {
  const edge = (): bigint => 1n << BigInt(randomBelow(random, width + 1));
  const styles = [
    () => 0n,
    () => 1n,
    () => -1n,
    edge,
    () => edge() - edge(),
    () => edge() + edge(),
    () => -edge() - 1n,
  ];
  return BigInt.asUintN(width, random() < 0.35 ? randomBits(random, width) : randomItem(random, styles)());
}

/** A value of the sort, often a corner: a zero, a subnormal, the edge of overflow, a near-tie, NaN. */
export function randomValue(random: Random, sort: Sort): bigint {
  if (sort.kind === "bool" || sort.kind === "mode")
    return BigInt(randomBelow(random, sort.kind === "bool" ? 2 : 5));
  if (sort.kind !== "float")
    return random() < 0.2
      ? BigInt(randomBelow(random, sort.width + 2)) % (1n << BigInt(sort.width))
      : sparseBits(random, sort.width);
  if (random() < 0.15)
    return numberToFloat(
      sort,
      randomItem(random, [0, -0, Infinity, -Infinity, Number.NaN, 1, -1, 0.5, 2.5, -1.5, 3]),
    );
  const top = 2 ** sort.exponentBits - 2;
  const centre = randomItem(random, [0, top, top / 2, top / 2, top / 2, top / 4, 0.75 * top, random() * top]);
  const spread = randomItem(random, [1, 3, sort.significandBits + 2, 66]);
  const exponent = Math.min(Math.max(Math.round(centre + spread * (2 * random() - 1)), 0), top);
  const fractionBits = sort.significandBits - 1;
  return (
    softfloat.zero(sort, random() < 0.5) |
    (BigInt(exponent) << BigInt(fractionBits)) |
    sparseBits(random, fractionBits)
  );
}

/** Every value of a small sort, with NaN once. */
export function everyValue(sort: Sort): bigint[] {
  const patterns = Array.from({ length: sort.kind === "mode" ? 5 : 2 ** sort.width }, (_, i) => BigInt(i));
  return sort.kind === "float"
    ? patterns.filter((bits) => softfloat.canonical(sort, bits) === bits)
    : patterns;
}
