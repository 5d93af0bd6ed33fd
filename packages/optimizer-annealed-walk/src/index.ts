// A lattice finish for coupled equalities. Near their real solution, whether each one holds is decided
// by rounding, and a move of any coordinate upsets several. Descent stalls there, so this walks: it moves
// a few coordinates together by a few ULPs, and accepts a worse point as simulated annealing does.
import {
  defineOptimizer,
  type Optimizer,
  type Point,
  randomBelow,
  randomStep,
  type Search,
  type SearchContext,
} from "@stagesat/optimizer";
import { nUlp } from "@stagesat/ulp";

export interface AnnealedWalkOptions {
  /** The temperature at the start of a cycle, in units of the value. It falls to a quarter of that. */
  readonly temperature?: number;
  /** The evaluations of one cycle of cooling. */
  readonly cycle?: number;
}

const JOINT_MOVE_CHANCE = 0.5;
/** Most steps are of an ULP or two. A coordinate near zero needs far more to be felt. */
const STEP_BITS = [1, 1, 1.6, 2, 3, 6];

function* search(context: SearchContext, temperature: number, cycle: number): Search<Point> {
  const { editor, random } = context;
  const { coordinates } = editor;
  const kept = editor.clone();
  const moved: number[] = [];
  let { value } = context;
  for (let time = 0; coordinates.length > 0; time++) {
    moved.length = 0;
    do {
      const index = randomBelow(random, coordinates.length);
      const { kind, width } = coordinates[index];
      const steps = randomStep(random, STEP_BITS[randomBelow(random, STEP_BITS.length)]);
      if (kind === "float")
        editor.setFloat(index, nUlp(steps, editor.getFloat(index), width === 64 ? "binary64" : "binary32"));
      else editor.addInteger(index, steps);
      moved.push(index);
    } while (random() < JOINT_MOVE_CHANCE);

    const trial = yield editor.point;
    const heat = temperature * (1 - (0.75 * (time % cycle)) / cycle);
    const isAccepted = trial <= value || random() < Math.exp((value - trial) / heat);
    if (isAccepted) value = trial;
    for (const index of moved) {
      if (isAccepted) kept.copyFrom(editor, index);
      else editor.copyFrom(kept, index);
    }
  }
}

export function annealedWalk({ temperature = 1, cycle = 5000 }: AnnealedWalkOptions = {}): Optimizer {
  return defineOptimizer("annealed-walk", (context) => search(context, temperature, cycle));
}
