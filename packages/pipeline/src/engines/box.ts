// The ranges that a part's formulas imply. The first engine that needs them finds them for the others.
import type { Box } from "@stagesat/refute";
import type { Term } from "@stagesat/terms";
import type { Part, Workplace } from "./contract.js";
import type { Step } from "./step.js";

/** The formulas are those of the part, in order, perhaps with some left out. */
export async function* boxOf(
  formulas: readonly Term[],
  part: Part,
  { standings, checkpoint, guard }: Workplace,
): AsyncGenerator<Step, Box, void> {
  const isWhole = formulas.length === part.formulas.length;
  const task = (await import("@stagesat/refute")).findBox(formulas, checkpoint);
  for (;;) {
    const known = isWhole && standings.boxes[part.index];
    if (known) return known;
    const state = guard(() => task.next());
    if (state.done && isWhole) standings.boxes[part.index] = state.value;
    if (state.done) return state.value;
    yield { operations: state.value };
  }
}
