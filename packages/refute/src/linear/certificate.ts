// Checks a Farkas certificate in exact arithmetic. The comparisons say that their weighted sum,
// Σ weight · (lesser − greater), is at most 0. If the forms show it to be positive, they cannot all hold.
import { FLOAT64, softfloat } from "@stagesat/terms";
import { toBits } from "@stagesat/ulp";
import type { Meter, Task } from "../meter.js";
import { familyOf, type Node } from "../network.js";
import type { System } from "./system.js";

/** The number integer · 2^exponent. Sums and products of these need no rounding. */
type Exact = readonly [integer: bigint, exponent: number];

const ZERO: Exact = [0n, 0];
const STEP_COST = 3000;

function exact(x: number): Exact {
  const { negative, significand, exponent } = softfloat.decode(FLOAT64, toBits(x));
  // Without its trailing zeros, a slope of 1 does not lengthen what it multiplies.
  const zeros = significand === 0n ? 0 : Math.round(Math.log2(Number(significand & -significand)));
  return [(negative ? -significand : significand) >> BigInt(zeros), exponent + zeros];
}

function sum(a: Exact, b: Exact): Exact {
  if (a[0] === 0n || b[0] === 0n) return a[0] === 0n ? b : a;
  const exponent = Math.min(a[1], b[1]);
  return [(a[0] << BigInt(a[1] - exponent)) + (b[0] << BigInt(b[1] - exponent)), exponent];
}

const product = (a: Exact, b: Exact): Exact => [a[0] * b[0], a[1] + b[1]];

/** If the certificate holds, the nodes whose ranges it relies on. */
export function* checkCertificate(
  { comparisons, forms }: System,
  multipliers: readonly number[],
  meter: Meter,
): Task<Node[] | undefined> {
  const weights = new Map<Node, Exact>();
  const add = (node: Node, weight: Exact): unknown =>
    weights.set(node, sum(weights.get(node) ?? ZERO, weight));
  const relied: Node[] = [];
  for (const [i, { lesser, greater, source }] of comparisons.entries()) {
    if (!(multipliers[i] > 0 && Number.isFinite(multipliers[i]))) continue;
    add(lesser, exact(multipliers[i]));
    add(greater, exact(-multipliers[i]));
    relied.push(...familyOf(source));
  }
  let least = ZERO;
  for (const [node, { terms, rest }] of forms) {
    const weight = weights.get(node) ?? ZERO;
    if (weight[0] === 0n) continue;
    for (const [slope, operand] of terms) add(operand, product(weight, exact(slope)));
    least = sum(least, product(weight, exact(rest[weight[0] > 0n ? 0 : 1])));
    relied.push(...familyOf(node));
    if (meter.spend(STEP_COST + Math.abs(weight[1]))) yield;
  }
  return least[0] > 0n ? relied : undefined;
}
