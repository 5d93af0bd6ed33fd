// Values, terms and scripts as SMT-LIB text.
import {
  foldTerms,
  isVariable,
  OPERATORS,
  postOrder,
  type Sort,
  softfloat,
  type Term,
} from "@stagesat/terms";

export const MODE_NAMES: Readonly<Record<softfloat.RoundingMode, string>> = {
  RNE: "roundNearestTiesToEven",
  RNA: "roundNearestTiesToAway",
  RTP: "roundTowardPositive",
  RTN: "roundTowardNegative",
  RTZ: "roundTowardZero",
};

const SIMPLE_SYMBOL = /^[a-zA-Z~!@$%^&*_+=<>.?/-][\w~!@$%^&*+=<>.?/-]*$/;
const RESERVED =
  /^([_!]|as|let|exists|forall|lambda|match|par|assert|echo|exit|pop|push|reset|(check|declare|define|get|set|reset)-.*|-\d.*)$/;

export const printSymbol = (name: string): string =>
  SIMPLE_SYMBOL.test(name) && !RESERVED.test(name) ? name : `|${name}|`;

export const printString = (text: string): string => `"${text.replaceAll('"', '""')}"`;

export function printValue(sort: Sort, value: bigint): string {
  if (sort.kind === "bool") return value === 1n ? "true" : "false";
  if (sort.kind === "mode") return MODE_NAMES[softfloat.ROUNDING_MODES[Number(value)]];
  if (sort.kind === "bitvec" && sort.width % 4 === 0)
    return `#x${value.toString(16).padStart(sort.width / 4, "0")}`;
  const bits = value.toString(2).padStart(sort.width, "0");
  if (sort.kind === "bitvec") return `#b${bits}`;
  const { exponentBits, significandBits } = sort;
  if (softfloat.isNan(sort, value)) return `(_ NaN ${exponentBits} ${significandBits})`;
  return `(fp #b${bits[0]} #b${bits.slice(1, exponentBits + 1)} #b${bits.slice(exponentBits + 1)})`;
}

/** Shared parts are bound by `let`, so the text grows with the graph and not with the tree. */
export function printTerm(root: Term): string {
  const terms = postOrder([root]);
  const uses = new Map<Term, number>();
  for (const operand of terms.flatMap((term) => term.operands))
    uses.set(operand, (uses.get(operand) ?? 0) + 1);
  const names = terms.filter(isVariable).map((variable) => variable.name);
  let prefix = "?t";
  while (names.some((name) => name.startsWith(prefix))) prefix += "_";

  const bindings: string[] = [];
  const body = foldTerms<string>((term, operands) => {
    if (term.operator === "constant") return printValue(term.sort, term.value);
    if (term.operator === "variable") return printSymbol(term.name);
    const symbol = OPERATORS[term.operator].symbol ?? term.operator;
    const head = term.indices.length > 0 ? `(_ ${symbol} ${term.indices.join(" ")})` : symbol;
    // Concatenation shares the operands' text, where `join` would copy it at every level.
    const text = `${operands.reduce((before, operand) => `${before} ${operand}`, `(${head}`)})`;
    if ((uses.get(term) ?? 0) < 2) return text;
    const name = prefix + bindings.length;
    bindings.push(`(let ((${name} ${text})) `);
    return name;
  })(root);
  return bindings.join("") + body + ")".repeat(bindings.length);
}

/** Declarations of the variables, and then the assertions. */
export function printScript(assertions: readonly Term[]): string {
  const variables = postOrder(assertions).filter(isVariable);
  return [
    ...variables.map(({ name, sort }) => `(declare-const ${printSymbol(name)} ${sort.name})\n`),
    ...assertions.map((assertion) => `(assert ${printTerm(assertion)})\n`),
  ].join("");
}
