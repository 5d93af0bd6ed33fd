// Functions with parameters, from `define-fun`. A use inside another definition is only noted, and is
// expanded when that one is used. So definitions cost their text, however they nest, and a bound on the
// size of an expansion is known before it is made.
import type { Term, TermStore } from "@stagesat/terms";

export interface Call {
  readonly macro: Macro;
  readonly operands: readonly Term[];
}

export interface Macro {
  readonly parameters: readonly Term[];
  readonly body: Term;
  /** The terms that depend on a parameter or a call, each after its operands. */
  readonly steps: readonly Term[];
  /** The calls in the body, by the variables that stand for their results. */
  readonly calls: ReadonlyMap<Term, Call>;
  /** The steps of an expansion, if no two calls were to share any. */
  readonly size: number;
}

export const keyOf = (operands: readonly Term[]): string => operands.map(({ id }) => id).join();

/** A step with many operands counts as several. */
export const sizeOfStep = (operands: readonly Term[]): number => 1 + (operands.length >> 4);

/** Collects the calls in a definition while its body is read. */
export class MacroBuilder {
  readonly #store: TermStore;
  readonly #parameters: readonly Term[];
  readonly #calls = new Map<Term, Call>();
  readonly #standIns = new Map<Macro, Map<string, Term>>();

  constructor(store: TermStore, parameters: readonly Term[]) {
    this.#store = store;
    this.#parameters = parameters;
  }

  call(macro: Macro, operands: readonly Term[]): Term {
    const known = this.#standIns.get(macro) ?? new Map<string, Term>();
    const key = keyOf(operands);
    const standIn = known.get(key) ?? this.#store.variable("call", macro.body.sort);
    this.#standIns.set(macro, known.set(key, standIn));
    this.#calls.set(standIn, { macro, operands });
    return standIn;
  }

  finish(body: Term): Macro {
    const [parameters, calls] = [this.#parameters, this.#calls];
    const operandsOf = (term: Term): readonly Term[] => calls.get(term)?.operands ?? term.operands;
    // A term that is older than the parameters cannot depend on them, and may be the top of a huge graph.
    const recent = new Set([body].filter(({ id }) => id >= parameters[0].id));
    for (const term of recent)
      for (const operand of operandsOf(term)) if (operand.id >= parameters[0].id) recent.add(operand);
    const open = new Set(parameters);
    for (const term of [...recent].sort((a, b) => a.id - b.id))
      if (calls.has(term) || term.operands.some((operand) => open.has(operand))) open.add(term);
    const steps = [...open].slice(parameters.length);
    const size = steps.reduce(
      (sum, step) => sum + sizeOfStep(operandsOf(step)) + (calls.get(step)?.macro.size ?? 0),
      0,
    );
    return { parameters, body, steps, calls, size };
  }
}
