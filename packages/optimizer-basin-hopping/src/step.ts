import { type PointEditor, type Random, randomBelow } from "@stagesat/optimizer";

/** Changes the point in place, to where the next local run starts. */
export type Step = (editor: PointEditor, random: Random) => void;

/** The most binades by which a hop rescales a float. */
const RESCALE_BITS = 8;

/**
 * A random displacement. SciPy's is of a fixed size, which is lost on a large float and swamps a
 * small one, so other hops are relative. Many touch few coordinates, to keep what the rest achieved.
 */
export function randomDisplacement(size = 0.5): Step {
  return (editor, random) => {
    const { coordinates } = editor;
    const share = random() < 0.5 ? 1 : coordinates.length ** -random();
    const style = randomBelow(random, 3);
    for (let i = 0; i < coordinates.length; i++) {
      if (random() >= share) continue;
      if (coordinates[i].kind !== "float") {
        editor.randomize(i, random);
        continue;
      }
      const [x, shift] = [editor.getFloat(i), 2 * random() - 1];
      if (style === 0) editor.setFinite(i, x + size * shift);
      else if (style === 1) editor.setFinite(i, x * (1 + size * shift));
      else editor.setFinite(i, x * 2 ** (RESCALE_BITS * shift) * (random() < 0.25 ? -1 : 1));
    }
  };
}
