// Each call of an inexact function is a fresh variable, of which the translation knows nothing.
import { FLOAT64, type Term } from "@stagesat/terms";
import { equal } from "../numbers/comparisons.js";
import {
  ANY,
  chooseNumber,
  fromFloat,
  hasMinusZero,
  lift,
  type Numeric,
  type Symbolic,
} from "../numbers/number.js";
import type { Terms } from "../numbers/terms.js";
import { INEXACT, type InexactName } from "./functions.js";

export interface Application {
  readonly name: InexactName;
  readonly inputs: readonly Numeric[];
  readonly result: Symbolic;
}

/** As in `10 ** digits`. */
const MOST_TABULATED = 32;

export class Applications {
  readonly #t: Terms;
  readonly #byKey = new Map<string, Application>();
  /** The calls on known arguments, which were replaced by this engine's results. */
  readonly folded: Map<string, { name: InexactName; point: readonly number[] }> = new Map();

  constructor(terms: Terms) {
    this.#t = terms;
  }

  /** In the order of their first use. */
  get all(): Application[] {
    return [...this.#byKey.values()];
  }

  apply(name: InexactName, inputs: readonly Numeric[]): Numeric {
    const t = this.#t;
    const key = `${name} ${inputs.map((x) => lift(t, x).float.id)}`;
    const [open, ...others] = inputs.filter((x) => typeof x !== "number");
    if (!open) {
      const point = inputs as readonly number[];
      this.folded.set(key, { name, point });
      return INEXACT[name].real(...point);
    }
    if (
      others.length === 0 &&
      open.word &&
      !open.nan &&
      !hasMinusZero(open) &&
      open.max - open.min < MOST_TABULATED
    ) {
      const at = (known: number): Numeric =>
        this.apply(
          name,
          inputs.map((x) => (x === open ? known + 0 : x)),
        );
      let table = at(open.max);
      for (let known = open.max - 1; known >= open.min; known--)
        table = chooseNumber(t, equal(t, open, known), at(known), table);
      return table;
    }
    const variable = (): Term => t.store.variable(name, FLOAT64);
    const application = this.#byKey.get(key) ?? { name, inputs, result: fromFloat(variable(), ANY) };
    this.#byKey.set(key, application);
    return application.result;
  }
}
