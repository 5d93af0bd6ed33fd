// Functions with parameters, from `define-fun`. A use inside another definition is only noted, and is
// expanded when that one is used. So definitions cost their text, however they nest, and the size of an
// expansion is known before it is made.
import { type Checkpoint, SortError, type Term, type TermStore } from "@stagesat/terms";
import { LIMITS } from "./limits.js";

interface Call {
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
  /** The terms of an expansion, if no two calls were to share any. */
  readonly size: number;
  /** Earlier expansions, by their operands. */
  readonly results: Map<string, Term>;
}

const keyOf = (operands: readonly Term[]): string => operands.map(({ id }) => id).join();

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
    const size = steps.reduce((sum, step) => sum + 1 + (calls.get(step)?.macro.size ?? 0), 0);
    return { parameters, body, steps, calls, size, results: new Map() };
  }
}

interface Frame {
  readonly macro: Macro;
  readonly key: string;
  readonly values: Map<Term, Term>;
  next: number;
}

function frameOf({ macro, operands }: Call, key: string): Frame {
  return {
    macro,
    key,
    values: new Map(macro.parameters.map((parameter, i) => [parameter, operands[i]])),
    next: 0,
  };
}

/** The body, with the operands in place of the parameters. */
export function expand(store: TermStore, root: Call, checkpoint: Checkpoint): Term {
  const rootKey = keyOf(root.operands);
  // A call is half of the size of a definition that only calls others.
  const isDoubtful = root.macro.size > 2 * LIMITS.terms;
  let left: number = LIMITS.doubtfulTerms;
  const frames = root.macro.results.has(rootKey) ? [] : [frameOf(root, rootKey)];
  for (let frame = frames.at(-1); frame; frame = frames.at(-1)) {
    checkpoint();
    const { macro, values } = frame;
    const actual = (term: Term): Term => values.get(term) ?? term;
    const step = macro.steps[frame.next];
    if (!step) {
      macro.results.set(frame.key, actual(macro.body));
      frames.pop();
      continue;
    }
    const call = macro.calls.get(step);
    const operands = (call ?? step).operands.map(actual);
    const key = call ? keyOf(operands) : "";
    const result = call ? call.macro.results.get(key) : store.rebuild(step, operands);
    if (!result) {
      frames.push(frameOf({ macro: (call as Call).macro, operands }, key));
      continue;
    }
    if (isDoubtful && --left < 0)
      throw new SortError(`this function expands beyond the limit of ${LIMITS.terms} terms`);
    values.set(step, result);
    frame.next++;
  }
  return root.macro.results.get(rootKey) as Term;
}
