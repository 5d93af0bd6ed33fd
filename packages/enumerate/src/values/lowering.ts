// What the tables of operators have in common.
import type { softfloat, Term } from "@stagesat/terms";
import type { Pack } from "../vectors.js";

export interface Application {
  readonly term: Term;
  /** The value of each operand that is the same all over the box. */
  readonly fixed: readonly (bigint | undefined)[];
  /** The first operand, if it is a rounding mode that is fixed. */
  readonly rounding?: softfloat.RoundingMode;
}

/** The value of an application, from those of its operands. */
export type Lowering = (application: Application, ...operands: Pack[]) => Pack;
