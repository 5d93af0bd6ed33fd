// The moves of one coordinate. Small steps alone never cross the 600 decades of binary64, and never
// land on the one value that an equality wants, so most of these are jumps.
import { type PointEditor, type Random, randomBelow, randomItem, randomStep } from "@stagesat/optimizer";
import { nUlp } from "@stagesat/ulp";

const FINITE_CORNERS = [0, -0, 1, -1];
const CORNERS = [...FINITE_CORNERS, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, Number.NaN];

export interface Mover {
  readonly editor: PointEditor;
  readonly random: Random;
  /** Whether the infinities and NaN are tried. */
  readonly nonFinite: boolean;
}

/** Moves a coordinate along its lattice. */
export function step({ editor }: Mover, index: number, steps: number): void {
  const { kind, width } = editor.coordinates[index];
  if (kind !== "float") editor.addInteger(index, steps);
  else editor.setFloat(index, nUlp(steps, editor.getFloat(index), width === 64 ? "binary64" : "binary32"));
}

/** `related` are the coordinates of the constraint that the jump is meant to mend. */
type Jump = (mover: Mover, index: number, related: readonly number[]) => void;

/** A strict inequality wants the neighbour of a value. */
const orBeside =
  (jump: Jump): Jump =>
  (mover, index, related) => {
    jump(mover, index, related);
    if (mover.random() < 0.4) step(mover, index, randomStep(mover.random, 1));
  };

const anywhere: Jump = ({ editor, random }, index) => editor.randomize(index, random);

const toHint: Jump = orBeside((mover, index, related) => {
  const { hints } = mover.editor.coordinates[index];
  if (hints?.length) mover.editor.point[index] = randomItem(mover.random, hints);
  else anywhere(mover, index, related);
});

const toOther: Jump = orBeside(({ editor, random }, index, related) => {
  const other = randomItem(random, related);
  const [own, theirs] = [editor.coordinates[index], editor.coordinates[other]];
  if (own.kind !== "float" || theirs.kind !== "float")
    editor.point[index] = BigInt.asUintN(own.width, editor.point[other]);
  else editor.setFloat(index, editor.getFloat(other) * (other === index || random() < 0.2 ? -1 : 1));
});

const flipBit: Jump = ({ editor, random }, index) => {
  editor.point[index] ^= 1n << BigInt(randomBelow(random, editor.coordinates[index].width));
};

const toCorner: Jump = orBeside(({ editor, random, nonFinite }, index) =>
  editor.setFloat(index, randomItem(random, nonFinite ? CORNERS : FINITE_CORNERS)),
);

const negate: Jump = ({ editor }, index) => editor.setFloat(index, -editor.getFloat(index));

/** Anywhere between the bounds, or else at a moderate magnitude. */
const resample: Jump = ({ editor, random }, index) => {
  const { lower, upper } = editor.coordinates[index];
  const t = random();
  if (lower !== undefined && upper !== undefined) editor.setFinite(index, lower * (1 - t) + upper * t);
  else editor.setFinite(index, (2 * t - 1) * 2 ** randomStep(random, 5));
};

const rescale: Jump = ({ editor, random }, index) =>
  editor.setFinite(index, editor.getFloat(index) * 2 ** (4 * random() - 2));

/** Clears or sets a run of low bits, which gives round numbers and the ends of a binade. */
const fillLowBits: Jump = ({ editor, random }, index) => {
  const mask = (1n << BigInt(1 + randomBelow(random, editor.coordinates[index].width))) - 1n;
  editor.point[index] = random() < 0.7 ? editor.point[index] & ~mask : editor.point[index] | mask;
};

const toSmallInteger: Jump = ({ editor, random }, index) => {
  editor.point[index] = 0n;
  editor.addInteger(index, randomStep(random, random() * editor.coordinates[index].width));
};

/** A jump that is listed twice is twice as likely. */
const JUMPS: Record<"float" | "bits" | "choice", readonly Jump[]> = {
  float: [
    toHint,
    toHint,
    toOther,
    toOther,
    toCorner,
    negate,
    resample,
    resample,
    rescale,
    rescale,
    anywhere,
    flipBit,
    fillLowBits,
  ],
  bits: [toHint, toHint, toOther, flipBit, flipBit, flipBit, anywhere, fillLowBits, toSmallInteger],
  choice: [anywhere],
};

export function jump(mover: Mover, index: number, related: readonly number[]): void {
  const { editor, random, nonFinite } = mover;
  const { kind } = editor.coordinates[index];
  randomItem(random, JUMPS[kind])(mover, index, related);
  if (kind === "float" && !nonFinite) editor.setFinite(index, editor.getFloat(index));
}
