// There is one pipeline. A strategy is a preset of its plan, and the options then adjust that.
import type { Disjunction, UlpScale } from "@stagesat/objective";
import type { OptimizerChoice } from "./optimizers.js";
import type { Scale } from "./views.js";

export const STAGES = ["s1", "s2", "s3"] as const;
export type Stage = (typeof STAGES)[number];

const ENGINES = ["search", "halving", "theorems", "round-off", "enumeration", "bits"] as const;
export type EngineName = (typeof ENGINES)[number];

export interface StagePlan {
  readonly optimizer: OptimizerChoice;
  /** The evaluations of one start, for each coordinate. A stage with none is skipped. */
  readonly budget: number;
}

export interface Plan extends Record<Stage, StagePlan> {
  readonly seed: number;
  /** Tries the caller's hint, simplifies, and solves independent components apart. */
  readonly simplify: boolean;
  readonly eliminate: boolean;
  readonly engines: readonly EngineName[];
  /** In bit-blasting: costly operations start as fresh bits, ranges fix bits, and the search's best point sets the phases. */
  readonly abstraction: boolean;
  readonly ranges: boolean;
  readonly phases: boolean;
  /** A full schedule ends after this many starts, or this many operations on one thread. */
  readonly starts: number;
  readonly operations: number;
  /** Under a timeout, one schedule follows another. */
  readonly usesAllTime: boolean;
  /** The budget, before each start, of one run of S2 that is never restarted. */
  readonly longRun: number;
  /** A variable that only limits other terms starts as far out as it can. */
  readonly looseLimits: boolean;
  /** Stage budgets are multiplied by Luby's sequence: 1, 1, 2, 1, 1, 2, 4, … */
  readonly growingBudgets: boolean;
  /** The starts take turns among these. */
  readonly scales: readonly Scale[];
  readonly projection: boolean;
  readonly residuals: "squared" | "absolute";
  readonly ulps: UlpScale;
  readonly disjunction: Disjunction;
}

const PAPER: Plan = {
  seed: 0,
  simplify: false,
  eliminate: false,
  engines: ["search"],
  abstraction: false,
  ranges: false,
  phases: false,
  starts: 600,
  operations: Number.POSITIVE_INFINITY,
  usesAllTime: false,
  longRun: 0,
  looseLimits: false,
  growingBudgets: false,
  scales: [1, 2, 3, 4, "exponential"],
  s1: { optimizer: "basin-hopping", budget: 500 },
  s2: { optimizer: "basin-hopping", budget: 400 },
  s3: { optimizer: "lattice", budget: 300 },
  projection: true,
  residuals: "squared",
  ulps: "squared",
  disjunction: "product",
};

const AUTO: Plan = {
  seed: 0,
  simplify: true,
  eliminate: true,
  engines: ENGINES,
  abstraction: true,
  ranges: true,
  phases: true,
  starts: Number.POSITIVE_INFINITY,
  // A few seconds.
  operations: 3e9,
  usesAllTime: true,
  longRun: 100,
  looseLimits: true,
  growingBudgets: true,
  scales: [1],
  s1: { optimizer: "least-squares", budget: 100 },
  s2: { optimizer: "weighted-search", budget: 50 },
  s3: { optimizer: "annealed-walk", budget: 200 },
  // Least squares projects as it goes, and needs no factoring in advance.
  projection: false,
  residuals: "squared",
  ulps: "logarithmic",
  disjunction: "minimum",
};

export const STRATEGIES = ["auto", "paper", "prove", "bits"] as const;
export type Strategy = (typeof STRATEGIES)[number];

const withoutEngine =
  (engine: EngineName) =>
  ({ engines }: Plan): Partial<Plan> => ({ engines: engines.filter((other) => other !== engine) });

const PRESETS: Record<Strategy, Plan> = {
  auto: AUTO,
  paper: PAPER,
  prove: { ...AUTO, ...withoutEngine("search")(AUTO) },
  bits: { ...AUTO, engines: ["bits"], ranges: false },
};

function withoutInSearch({ s2 }: Plan, option: string): Partial<Plan> {
  const reference = typeof s2.optimizer === "string" ? { module: s2.optimizer } : s2.optimizer;
  if (!("module" in reference) || reference.module !== "weighted-search") return {};
  return { s2: { ...s2, optimizer: { ...reference, options: { ...reference.options, [option]: false } } } };
}

/** What can be switched off, to see what it is worth. The first five are the paper's ablations. */
export const TECHNIQUES = [
  "s1",
  "s3",
  "projection",
  "squares",
  "product",
  "simplify",
  "elimination",
  "logarithm",
  "weights",
  "non-finite",
  "long-run",
  "loose-limits",
  "proof",
  "halving",
  "theorems",
  "enumeration",
  "bits",
  "abstraction",
  "ranges",
  "phases",
  "round-off",
] as const;
export type Technique = (typeof TECHNIQUES)[number];

const ABLATIONS: Record<Technique, (plan: Plan) => Partial<Plan>> = {
  s1: (plan) => ({ s1: { ...plan.s1, budget: 0 } }),
  s3: (plan) => ({ s3: { ...plan.s3, budget: 0 } }),
  projection: () => ({ projection: false }),
  squares: () => ({ residuals: "absolute" }),
  product: () => ({ disjunction: "minimum" }),
  simplify: () => ({ simplify: false }),
  elimination: () => ({ eliminate: false }),
  logarithm: () => ({ ulps: "squared" }),
  weights: (plan) => withoutInSearch(plan, "weights"),
  "non-finite": (plan) => withoutInSearch(plan, "nonFinite"),
  "long-run": () => ({ longRun: 0 }),
  "loose-limits": () => ({ looseLimits: false }),
  proof: ({ engines }) => ({ engines: engines.filter((engine) => engine === "search") }),
  halving: withoutEngine("halving"),
  theorems: withoutEngine("theorems"),
  "round-off": withoutEngine("round-off"),
  enumeration: withoutEngine("enumeration"),
  bits: withoutEngine("bits"),
  abstraction: () => ({ abstraction: false }),
  ranges: () => ({ ranges: false }),
  phases: () => ({ phases: false }),
};

export interface PlanOptions {
  readonly strategy?: Strategy;
  readonly seed?: number;
  readonly without?: readonly Technique[];
  /** Ends the search after exactly this many starts. */
  readonly starts?: number;
  readonly optimizers?: Partial<Record<Stage, OptimizerChoice>>;
  /** The evaluations of one start in a stage, for each variable. */
  readonly budgets?: Partial<Record<Stage, number>>;
}

export function planOf({
  strategy = "auto",
  seed = 0,
  without = [],
  starts,
  optimizers,
  budgets,
}: PlanOptions): Plan {
  const preset = PRESETS[strategy];
  const [s1, s2, s3] = STAGES.map((stage) => ({
    optimizer: optimizers?.[stage] ?? preset[stage].optimizer,
    budget: budgets?.[stage] ?? preset[stage].budget,
  }));
  const length =
    starts === undefined || !preset.engines.includes("search")
      ? {}
      : { starts, operations: Number.POSITIVE_INFINITY, usesAllTime: false };
  const plan: Plan = { ...preset, ...length, s1, s2, s3, seed };
  for (const technique of without) Object.assign(plan, ABLATIONS[technique](plan));
  return plan;
}
