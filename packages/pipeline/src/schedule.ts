// The paper's algorithm (section 3.5 and the appendix): from each start, S1 ▶ S2 ▶ S3.
// Whoever reads the slices stops at the first zero of S2 or S3. S1 never decides.
import type { SearchSpace } from "@stagesat/objective";
import { seededRandom } from "@stagesat/optimizer";
import { type Plan, STAGES } from "./plan.js";
import type { Slice, Stages } from "./stages.js";
import { startingPoint } from "./starts.js";

/** Thread `index` of `count` takes every `count`th start. */
export interface Share {
  readonly index: number;
  readonly count: number;
}

export async function* schedule(
  space: SearchSpace,
  stages: Stages,
  plan: Plan,
  share: Share,
): AsyncGenerator<Slice, void> {
  const dimension = Math.max(space.coordinates.length, 1);
  for (let start = share.index; start < plan.starts; start += share.count) {
    const random = seededRandom(plan.seed, start);
    const power = 1 + (start % plan.largestPower);
    let point = startingPoint(space.coordinates, random);
    for (const stage of STAGES) {
      if (plan[stage].budget === 0) continue;
      const run = await stages.begin(stage, point, random, power);
      point = yield* run(plan[stage].budget * dimension);
    }
  }
}
