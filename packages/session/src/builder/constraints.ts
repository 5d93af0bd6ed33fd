// States and solves constraints with no SMT-LIB text.
import { printSymbol, printTerm } from "@stagesat/smtlib";
import { BOOL, evaluator, type Model, type Sort, type Term } from "@stagesat/terms";
import type { Assertion } from "../assertion-stack.js";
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

  /** A script that asks any SMT solver the same question. */
  toSmtLib(): string {
    return `${this.#commands().join("\n")}\n`;
  }

  async solve(options: SolverOptions = {}): Promise<Solution> {
    checkOptions(options);
    warnOfUnknownOptions(options, SOLVER_OPTIONS);
    const expressions = this.#expressions;
    const commands = this.#commands();
    const query = {
      store: expressions.store,
      declarations: [...this.#variables].map(([name, variable]) => ({ name, variable })),
      assertions: [...this.#assertions],
      refusals: [],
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

  #commands(): string[] {
    return [
      ...[...this.#variables].map(([name, { sort }]) => `(declare-const ${printSymbol(name)} ${sort.name})`),
      ...this.#assertions.map(({ text }) => `(assert ${text})`),
      "(check-sat)",
    ];
  }
}
