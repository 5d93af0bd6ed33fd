// States and solves constraints with no SMT-LIB text.
import { printSymbol, printTerm } from "@stagesat/smtlib";
import { BOOL, evaluator, type Model, type Sort, type Term } from "@stagesat/terms";
import type { Assertion, Goal } from "../assertion-stack.js";
import { check } from "../check.js";
import { checkOptions, type SolverOptions } from "../options.js";
import type { CheckResult } from "../result.js";
import { describeValue } from "../values.js";
import { SOLVER_OPTIONS, warnOfUnknownOptions } from "../warnings.js";
import { Expressions, sortOf } from "./expressions.js";
import type { Condition, Float, FloatFormat } from "./types.js";

export interface Valuation {
  /** The value of any expression under the model. */
  get(expression: Float<FloatFormat>): number;
  get(expression: Condition): boolean;
}

export type Solution =
  (Extract<CheckResult, { verdict: "sat" }> & Valuation) | Exclude<CheckResult, { verdict: "sat" }>;

export class Constraints {
  readonly #expressions = new Expressions();
  readonly #variables = new Map<string, Term>();
  readonly #assertions: Assertion[] = [];
  readonly #goals: Goal[] = [];

  /** A new variable. It may be NaN or infinite, unless an assertion says otherwise. */
  float<Format extends FloatFormat = "binary64">(name: string, format?: Format): Float<NoInfer<Format>> {
    const own = format ?? ("binary64" as Format);
    return this.#expressions.float(this.#declare(name, sortOf(own)), own);
  }

  boolean(name: string): Condition {
    return this.#expressions.condition(this.#declare(name, BOOL));
  }

  /** The value of the format that is nearest to a number. */
  constant<Format extends FloatFormat = "binary64">(value: number, format?: Format): Float<NoInfer<Format>> {
    const own = format ?? ("binary64" as Format);
    return this.#expressions.float(this.#expressions.constant(value, own), own);
  }

  /** Results refer to the n-th assertion as line n, and by its name if it has one. */
  assert(condition: Condition, name?: string): void {
    const term = this.#expressions.termOf(condition);
    if (term.sort !== BOOL)
      throw new TypeError("assert needs a condition, such as x.gt(0), but found a float");
    this.#assertions.push({
      term,
      name,
      text: printTerm(term),
      line: this.#assertions.length + 1,
      column: 1,
    });
  }

  /** Asks for the model in which a float is greatest. Objectives are taken in order, and results call the n-th line n. */
  maximize(expression: Float<FloatFormat>): void {
    this.#aim("maximize", expression);
  }

  /** As `maximize`. For both, −0 is below +0, and NaN is worse than any number. */
  minimize(expression: Float<FloatFormat>): void {
    this.#aim("minimize", expression);
  }

  /** A script that asks any SMT solver the same question, or with objectives any that optimizes floats. */
  toSmtLib(): string {
    const goals = this.#goals.map(({ direction, text }) => `(${direction} ${text})`);
    const queries = goals.length > 0 ? ["(get-objectives)"] : [];
    return `${[...this.#statements(), ...goals, "(check-sat)", ...queries].join("\n")}\n`;
  }

  async solve(options: SolverOptions = {}): Promise<Solution> {
    checkOptions(options);
    warnOfUnknownOptions(options, SOLVER_OPTIONS);
    const expressions = this.#expressions;
    const commands = [...this.#statements(), "(check-sat)"];
    const query = {
      store: expressions.store,
      declarations: [...this.#variables].map(([name, variable]) => ({ name, variable })),
      assertions: [...this.#assertions],
      refusals: [],
      goals: [...this.#goals],
      parseSeconds: 0,
      commands: () => commands,
    };
    const { result, model } = await check(query, { ...options, timeout: options.timeout || undefined });
    if (result.verdict !== "sat") return result;
    const evaluate = evaluator(model as Model);
    const get = (expression: Float<FloatFormat> | Condition): unknown => {
      const term = expressions.termOf(expression);
      return describeValue(term.sort, evaluate(term)).value;
    };
    return { ...result, get: get as Valuation["get"] };
  }

  #declare(name: string, sort: Sort): Term {
    if (typeof name !== "string" || /^(true|false|)$|[|\\]/.test(name))
      throw new TypeError(`${JSON.stringify(name)} cannot name a variable`);
    if (this.#variables.has(name)) throw new TypeError(`${name} is already declared`);
    const variable = this.#expressions.store.variable(name, sort);
    this.#variables.set(name, variable);
    return variable;
  }

  #aim(direction: Goal["direction"], expression: Float<FloatFormat>): void {
    const term = this.#expressions.termOf(expression);
    if (term.sort === BOOL) throw new TypeError(`${direction} needs a float, but found a condition`);
    const line = this.#goals.length + 1;
    this.#goals.push({ term, direction, isSigned: false, text: printTerm(term), line, column: 1 });
  }

  #statements(): string[] {
    return [
      ...[...this.#variables].map(([name, { sort }]) => `(declare-const ${printSymbol(name)} ${sort.name})`),
      ...this.#assertions.map(({ text }) => `(assert ${text})`),
    ];
  }
}
