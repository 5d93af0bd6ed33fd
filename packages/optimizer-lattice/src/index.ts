// The paper's third stage (section 3.4): a bounded search over integer offsets n, at the points
// nULP(n, x) around an incumbent x. It closes the last few ULPs, which continuous steps cannot.
// Moves that leave the value as it is are kept, so that a gap can travel along a chain of equalities.
import {
  defineOptimizer,
  type Optimizer,
  type Point,
  type Random,
  randomBelow,
  randomStep,
  type Search,
  type SearchContext,
} from "@stagesat/optimizer";
import { nUlp } from "@stagesat/ulp";

export interface LatticeOptions {
  /** No coordinate strays further from the start than this many steps. */
  readonly radius?: number;
  /** The run ends after this many evaluations, for each coordinate, with no gain. */
  readonly patience?: number;
}

/** The chance that one more coordinate joins a move. */
const JOINT_MOVE_CHANCE = 0.3;
/** The chance that a move shifts a whole run of consecutive coordinates, as a chain of equalities needs. */
const RUN_CHANCE = 0.1;

function chooseCoordinates(chosen: number[], dimension: number, random: Random): void {
  chosen.length = 0;
  if (random() < RUN_CHANCE) {
    const [a, b] = [randomBelow(random, dimension), randomBelow(random, dimension)];
    for (let index = Math.min(a, b); index <= Math.max(a, b); index++) chosen.push(index);
    return;
  }
  do {
    const index = randomBelow(random, dimension);
    if (!chosen.includes(index)) chosen.push(index);
  } while (random() < JOINT_MOVE_CHANCE);
}

function* search(context: SearchContext, radius: number, patience: number): Search<Point> {
  const { editor, random } = context;
  const { coordinates } = editor;
  const [centre, kept] = [editor.clone(), editor.clone()];
  const offsets = new Float64Array(coordinates.length);
  const shifted = (index: number, step: number): number =>
    Math.max(-radius, Math.min(radius, offsets[index] + step));
  const place = (index: number, offset: number): void => {
    const { kind, width } = coordinates[index];
    if (kind === "float") {
      // The two zeros share a position, but `=` tells them apart.
      const x = nUlp(offset, centre.getFloat(index), width === 64 ? "binary64" : "binary32");
      editor.setFloat(index, x === 0 && random() < 0.5 ? -x : x);
    } else {
      editor.copyFrom(centre, index);
      editor.addInteger(index, offset);
    }
  };

  let { value } = context;
  const moved: number[] = [];
  for (let idle = 0; idle < patience * coordinates.length; idle++) {
    chooseCoordinates(moved, coordinates.length, random);
    const staysOnZero = editor.getFloat(moved[0]) === 0 && random() < 0.5;
    const firstStep = staysOnZero ? 0 : randomStep(random, random() < 0.5 ? 1 : Math.log2(radius + 1));
    // A step that gains is repeated at twice the length.
    for (let step = firstStep; ; step *= 2) {
      for (const index of moved) place(index, shifted(index, step));
      const trial = yield editor.point;
      if (trial > value) break;
      for (const index of moved) {
        offsets[index] = shifted(index, step);
        kept.copyFrom(editor, index);
      }
      if (trial === value) break;
      [value, idle] = [trial, 0];
    }
    for (const index of moved) editor.copyFrom(kept, index);
  }
}

export function latticeSearch({ radius = 2 ** 16, patience = 1000 }: LatticeOptions = {}): Optimizer {
  return defineOptimizer("lattice", (context) => search(context, Math.floor(radius), patience));
}
