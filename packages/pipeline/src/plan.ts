// There is one pipeline. A strategy is a preset of its plan, and the options then adjust that.
import type { Disjunction, UlpScale } from "@stagesat/objective";
import type { OptimizerChoice } from "./optimizers.js";

export const STAGES = ["s1", "s2", "s3"] as const;
export type Stage = (typeof STAGES)[number];

export interface StagePlan {
  readonly optimizer: OptimizerChoice;
  /** The evaluations of one start, for each coordinate. A stage with none is skipped. */
  readonly budget: number;
}

export interface Plan extends Record<Stage, StagePlan> {
  readonly seed: number;
  /** The starts of one full schedule. */
  readonly starts: number;
  /** Start k searches over x^p, where p is k's turn among the whole numbers from 1 to this. */
  readonly largestPower: number;
  readonly projection: boolean;
  readonly residuals: "squared" | "absolute";
  readonly ulps: UlpScale;
  readonly disjunction: Disjunction;
}

const PAPER: Plan = {
  seed: 0,
  starts: 120,
  largestPower: 4,
  s1: { optimizer: "basin-hopping", budget: 2000 },
  s2: { optimizer: "basin-hopping", budget: 2000 },
  s3: { optimizer: "lattice", budget: 500 },
  projection: true,
  residuals: "squared",
  ulps: "squared",
  disjunction: "product",
};

const PRESETS = { auto: PAPER, paper: PAPER } satisfies Record<string, Plan>;
export type Strategy = keyof typeof PRESETS;
export const STRATEGIES = Object.keys(PRESETS) as readonly Strategy[];

/** What can be switched off, to see what it is worth. The first five are the paper's ablations. */
const ABLATIONS = {
  s1: (plan) => ({ s1: { ...plan.s1, budget: 0 } }),
  s3: (plan) => ({ s3: { ...plan.s3, budget: 0 } }),
  projection: () => ({ projection: false }),
  squares: () => ({ residuals: "absolute" }),
  product: () => ({ disjunction: "minimum" }),
} satisfies Record<string, (plan: Plan) => Partial<Plan>>;
export type Technique = keyof typeof ABLATIONS;
export const TECHNIQUES = Object.keys(ABLATIONS) as readonly Technique[];

export interface PlanOptions {
  readonly strategy?: Strategy;
  readonly seed?: number;
  readonly without?: readonly Technique[];
  readonly starts?: number;
  readonly optimizers?: Partial<Record<Stage, OptimizerChoice>>;
  /** The evaluations of one start in a stage, for each variable. */
  readonly budgets?: Partial<Record<Stage, number>>;
}

export function planOf({
  strategy = "auto",
  seed,
  without = [],
  starts,
  optimizers,
  budgets,
}: PlanOptions): Plan {
  const preset: Plan = PRESETS[strategy];
  const [s1, s2, s3] = STAGES.map((stage) => ({
    optimizer: optimizers?.[stage] ?? preset[stage].optimizer,
    budget: budgets?.[stage] ?? preset[stage].budget,
  }));
  const chosen: Plan = { ...preset, s1, s2, s3, seed: seed ?? preset.seed, starts: starts ?? preset.starts };
  return without.reduce((plan, technique): Plan => ({ ...plan, ...ABLATIONS[technique](plan) }), chosen);
}
