// Random scripts around outsized terms: definitions and sorts that double, scopes, queries, and damage.
import { type Random, randomBelow, randomItem } from "@stagesat/optimizer";
import { type Name, OutsizedTerms, times } from "./outsized-terms.js";

export interface OutsizedScript {
  readonly commands: readonly string[];
  /** One model satisfies every assertion, so `unsat` is a wrong answer. */
  readonly isSatisfiable: boolean;
}

const QUERIES = [
  "get-model",
  "get-assignment",
  "get-assertions",
  "get-unsat-core",
  "get-info :reason-unknown",
];
const NOISE = [
  "",
  "()",
  "0",
  "_",
  "!",
  "as",
  "let",
  "x0",
  "Int",
  "select",
  ":named",
  '"s"',
  "#x",
  "9".repeat(30),
  "__proto__",
];

/** Changes one word, and leaves the parentheses balanced. */
function damaged(random: Random, command: string): string {
  const parts = command.split(/([^\s()]+)/);
  parts[1 + 2 * randomBelow(random, parts.length >> 1)] = randomItem(random, NOISE);
  return parts.join("");
}

export function outsizedScript(random: Random): OutsizedScript {
  const terms = new OutsizedTerms(random);
  const isSatisfiable = random() < 0.6;
  const variables = [...terms.sorts, ...terms.sorts].map((sort, i): Name => ({ name: `x${i}`, sort }));
  const commands = variables.map(({ name, sort }) => `(declare-const ${name} ${sort.name})`);
  const planted = variables.map(({ name, sort }, i) => {
    commands.push(`(define-const c${i} ${sort.name} ${terms.literal(sort)})`);
    return `(${name} c${i})`;
  });
  const functions: Name[] = [];
  const levels: number[] = [];
  const anyTerm = (): string =>
    terms.term(randomItem(random, terms.sorts), [...variables, ...functions], 2 + randomBelow(random, 3));

  // A body uses no variable, so a `let` around a call gives every variable its planted value.
  function defineFunctions(): void {
    const sort = randomItem(random, terms.sorts);
    const parameters: Name[] = [
      { name: "a", sort },
      { name: "x0", sort: randomItem(random, terms.sorts) },
    ];
    const signature = `(${parameters.map((each) => `(${each.name} ${each.sort.name})`).join(" ")}) ${sort.name}`;
    const step = terms.step(sort, "a", parameters);
    const link = randomItem(random, [
      "(@ (@ a x0) x0)",
      `(@ ${step} x0)`,
      `(let ((a (@ a x0))) ${step})`,
      `(ite (= a (@ a x0)) (@ ${step} x0) a)`,
    ]);
    let body = terms.term(sort, [...functions, ...parameters], 2);
    let name = "";
    for (let left = Math.min(terms.size(400), Math.ceil(200_000 / link.length)); left > 0; left--) {
      name = `f${commands.length}`;
      commands.push(`(define-fun ${name} ${signature} ${body})`);
      body = link.replaceAll("@", name);
    }
    functions.push({ name, sort, parameters: parameters.map((parameter) => parameter.sort) });
  }

  function defineSorts(): void {
    const takesParameter = random() < 0.5;
    let inner = takesParameter ? "T" : randomItem(random, terms.sorts).name;
    for (let left = terms.size(200); left > 0; left--) {
      const name = `S${commands.length}`;
      const body =
        takesParameter && random() < 0.5 ? inner.replace("T", "(Array T T)") : `(Array ${inner} ${inner})`;
      commands.push(`(define-sort ${name} (${takesParameter ? "T" : ""}) ${body})`);
      inner = takesParameter ? `(${name} T)` : name;
    }
    const sort = inner.replace("T", "Bool");
    commands.push(`(declare-fun u${commands.length} (${times(terms.size(50) - 1, () => sort)}) ${sort})`);
  }

  function assert(): void {
    const term = anyTerm();
    const formula = isSatisfiable
      ? `(= ${term} (let (${planted.join(" ")}) ${term}))`
      : terms.term(terms.sorts[0], [...variables, ...functions], 4);
    commands.push(
      random() < 0.3 ? `(assert (! ${formula} :named n${commands.length}))` : `(assert ${formula})`,
    );
  }

  function moveStack(): void {
    const remaining = random() < 0.5 ? levels.pop() : undefined;
    if (remaining === undefined) levels.push(functions.length);
    else functions.length = remaining;
    commands.push(remaining === undefined ? "(push 1)" : "(pop 1)");
  }

  function check(): void {
    const repeated = `${randomItem(random, variables).name} `.repeat(terms.size(5000));
    commands.push("(check-sat)", `(${randomItem(random, QUERIES)})`);
    if (random() < 0.5) commands.push(`(get-value (${repeated}${anyTerm()}))`);
  }

  const actions = [defineFunctions, defineFunctions, defineSorts, assert, assert, assert, moveStack, check];
  for (let left = 2 + randomBelow(random, 7); left > 0; left--) randomItem(random, actions)();
  assert();
  check();
  const damage = isSatisfiable ? 0 : randomItem(random, [0, 0.1]);
  return {
    commands: commands.map((command) => (random() < damage ? damaged(random, command) : command)),
    isSatisfiable,
  };
}
