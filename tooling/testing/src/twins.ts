// Random computations with a twin in a wider format or over the reals, and a measure of how far the two are apart.
import { type Random, randomBelow, randomItem } from "@stagesat/optimizer";

/** An application has its operator first. */
type Application = readonly Expression[];
type Expression = string | number | readonly Expression[];

const partsOf = ([operator, ...operands]: Application): [string, Expression[]] => [
  operator as string,
  operands,
];

export interface Twins {
  readonly names: readonly string[];
  /** Declares the inputs, and defines `low` and `high`, the results of the twins, and `error`. */
  readonly script: string;
  readonly isReal: boolean;
}

const MODES = ["RNE", "RNE", "RNE", "RNA", "RTP", "RTN", "RTZ"];
const CONSTANTS = [0.1, 0.3, 0.5, 1, 1, 2, 3, 0.75, 1.7, 0];
const OPERATORS = [
  "add",
  "add",
  "sub",
  "sub",
  "mul",
  "mul",
  "mul",
  "div",
  "sqrt",
  "fma",
  "abs",
  "neg",
  "min",
  "max",
  "if",
  "whole",
];
const ARITIES: Record<string, number> = { sqrt: 1, abs: 1, neg: 1, whole: 1, fma: 3, if: 4 };

function randomExpression(random: Random, pool: Expression[], size: number, isReal: boolean): Expression {
  const operand = (): Expression =>
    random() < 0.15
      ? randomItem(random, CONSTANTS)
      : randomItem(random, random() < 0.5 ? pool.slice(-2) : pool);
  for (let i = 0; i < size; i++) {
    const operator = randomItem(
      random,
      OPERATORS.filter((name) => !(isReal && name === "sqrt")),
    );
    const operands = Array.from({ length: ARITIES[operator] ?? 2 }, operand);
    pool.push([operator, ...operands.with(randomBelow(random, operands.length), pool[pool.length - 1])]);
  }
  return pool[pool.length - 1];
}

/** The same real function, where it is defined, but with other roundings. */
function rewritten(random: Random, expression: Expression): Expression {
  if (typeof expression !== "object") return expression;
  const [operator, operands] = partsOf(expression);
  const [a, b, c] = operands.map((operand) => rewritten(random, operand));
  const [inner, p, q] = typeof a === "object" ? a : [];
  if (random() < 0.7) {
    if ((operator === "add" || operator === "mul") && inner === operator)
      return [operator, p, [operator, q, b]] as Expression;
    if ((operator === "mul" || operator === "div") && (inner === "add" || inner === "sub"))
      return [inner, [operator, p, b], [operator, q, b]] as Expression;
    if (operator === "div") return ["mul", a, ["div", 1, b]];
    if (operator === "fma") return ["add", ["mul", a, b], c];
    if (operator === "sqrt") return ["div", a, ["sqrt", a]];
  }
  return [operator, ...operands.map((operand, i) => [a, b, c][i] ?? operand)];
}

function inFloats(
  expression: Expression,
  format: string,
  mode: () => string,
  input: (name: string) => string,
): string {
  if (typeof expression === "number") return `((_ to_fp ${format}) RNE ${expression})`;
  if (typeof expression === "string") return input(expression);
  const [operator, operands] = partsOf(expression);
  const texts = operands.map((operand) => inFloats(operand, format, mode, input));
  if (operator === "if") return `(ite (fp.lt ${texts[0]} ${texts[1]}) ${texts[2]} ${texts[3]})`;
  // The standard leaves the least of two zeros open, which a brute force would have to try both ways.
  if (operator === "min" || operator === "max")
    return `(ite (fp.${operator === "min" ? "leq" : "gt"} ${texts.join(" ")}) ${texts.join(" ")})`;
  if (operator === "whole") return `(fp.roundToIntegral RTN ${texts[0]})`;
  return `(fp.${operator} ${operator === "abs" || operator === "neg" ? "" : mode()} ${texts.join(" ")})`;
}

function inReals(expression: Expression): string {
  if (typeof expression !== "object")
    return typeof expression === "number" ? expression.toFixed(2) : `(fp.to_real ${expression})`;
  const [operator, operands] = partsOf(expression);
  const [a, b, c, d] = operands.map(inReals);
  const forms: Record<string, string> = {
    add: `(+ ${a} ${b})`,
    sub: `(- ${a} ${b})`,
    mul: `(* ${a} ${b})`,
    div: `(/ ${a} ${b})`,
    fma: `(+ (* ${a} ${b}) ${c})`,
    abs: `(magnitude ${a})`,
    neg: `(- ${a})`,
    min: `(ite (<= ${a} ${b}) ${a} ${b})`,
    max: `(ite (> ${a} ${b}) ${a} ${b})`,
    if: `(ite (< ${a} ${b}) ${c} ${d})`,
    whole: `(to_real (to_int ${a}))`,
  };
  return forms[operator];
}

/** The formats are written as `"8 24"`. With no wide one, the twin is over the reals. */
export function randomTwins(random: Random, inputs: number, narrow: string, wide?: string): Twins {
  const names = ["x", "y", "z"].slice(0, inputs);
  const expression = randomExpression(random, [...names], 1 + randomBelow(random, 5), !wide);
  const other = random() < 0.4 ? rewritten(random, expression) : expression;
  const mode = random() < 0.5 ? () => "RNE" : () => randomItem(random, MODES);
  const widen = (term: string): string => (wide ? `((_ to_fp ${wide}) RNE ${term})` : `(fp.to_real ${term})`);
  const sort = wide ? `(_ FloatingPoint ${wide})` : "Real";
  const difference: Expression = ["sub", "low", "high"];
  const error = randomItem<Expression>(random, [
    ["abs", difference],
    ["abs", difference],
    difference,
    ["abs", ["div", difference, "high"]],
    ["sub", ["abs", difference], ["mul", 0.03, ["abs", "high"]]],
  ]);
  const script = `
    (define-fun magnitude ((r Real)) Real (ite (>= r 0) r (- r)))
    ${names.map((name) => `(declare-const ${name} (_ FloatingPoint ${narrow}))`).join(" ")}
    (define-fun result () (_ FloatingPoint ${narrow}) ${inFloats(expression, narrow, mode, (name) => name)})
    (define-fun low () ${sort} ${widen("result")})
    (define-fun high () ${sort} ${wide ? inFloats(other, wide, mode, widen) : inReals(other)})
    (define-fun error () ${sort} ${
      wide
        ? inFloats(
            error,
            wide,
            () => "RNE",
            (name) => name,
          )
        : inReals(error).replace(/\(fp.to_real (low|high)\)/g, "$1")
    })`;
  return { names, script, isReal: !wide };
}
