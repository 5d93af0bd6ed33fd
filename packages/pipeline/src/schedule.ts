// The paper's algorithm (section 3.5 and the appendix): from each start, S1 ▶ S2 ▶ S3.
// Whoever reads the slices stops at the first zero of S2 or S3. S1 never decides.
import { type Point, type Random, seededRandom } from "@stagesat/optimizer";
import { type Plan, STAGES } from "./plan.js";
import type { Slice, Stages } from "./stages.js";

/** Thread `index` of `count` takes every `count`th start. */
export interface Share {
  readonly index: number;
  readonly count: number;
}

/** Luby, Sinclair and Zuckerman's sequence, which is near the best when a run's needs are unknown. */
function luby(position: number): number {
  const power = 2 ** Math.floor(Math.log2(position + 1));
  return position + 1 === power ? power / 2 : luby(position - power + 1);
}

export async function* schedule(
  stages: Stages,
  plan: Plan,
  share: Share,
  startingPoint: (random: Random) => Point,
): AsyncGenerator<Slice, void> {
  const longRandom = seededRandom(plan.seed, -1 - share.index);
  const longStart = plan.longRun > 0 && (await stages.bestOf(() => startingPoint(longRandom)));
  const longRun = longStart && (await stages.begin("s2", longStart, longRandom));

  for (let start = share.index, turn = 1; start < plan.starts; start += share.count, turn++) {
    const size = stages.dimension * (plan.growingBudgets ? luby(turn) : 1);
    if (longRun) yield* longRun(plan.longRun * size);

    const random = seededRandom(plan.seed, start);
    let point = startingPoint(random);
    for (const stage of STAGES) {
      if (plan[stage].budget === 0) continue;
      const run = await stages.begin(stage, point, random, plan.scales[start % plan.scales.length]);
      point = yield* run(plan[stage].budget * size);
    }
  }
}
