import { seededRandom } from "@stagesat/optimizer";
import { solve } from "@stagesat/session";
import { readAssertions } from "@stagesat/smtlib";
import { Domains, isFlat, satisfies, variablesOf } from "@stagesat/terms";
import { askZ3, randomAssertions, scaled, THEORIES } from "@stagesat/testing";
import { expect, test } from "vitest";

const asserted = (formulas) => formulas.map((formula) => `(assert ${formula})`).join("\n");

function hasModel(script) {
  const formulas = readAssertions(script);
  // The real value of NaN and a quotient by zero are variables too, but these scripts never look at them.
  const variables = variablesOf(formulas).filter(({ name }) => !/^@(fp|div|mod)/.test(name));
  return new Domains(new Map()).tuples(variables.map(({ sort }) => sort)).some((tuple) => {
    const [values, others] = [true, false].map(
      (flat) => new Map(variables.flatMap((own, i) => (isFlat(own.sort) === flat ? [[own, tuple[i]]] : []))),
    );
    const theories = { values: others, definitions: new Map(), sizes: new Map(), witnesses: new Map() };
    return satisfies({ values, choices: new Map(), theories }, formulas);
  });
}

async function ask(theory, formulas) {
  const named = formulas.map((formula, i) => `(assert (! ${formula} :named a${i}))`).join("\n");
  const replies = [];
  const [result] = await solve(`${theory.declarations}\n${named} (check-sat) (get-model)`, {
    stdout: (text) => replies.push(text),
  });
  return { ...result, text: replies[1], core: result.core?.map(({ name }) => formulas[name.slice(1)]) };
}

test.each(Object.keys(THEORIES))("%s: verdicts, cores and models agree with an oracle", async (name) => {
  const theory = THEORIES[name];
  const counts = { sat: 0, unsat: 0, "unsat-guess": 0 };
  const total = scaled(50);
  for (let seed = 0; seed < total; seed++) {
    const formulas = randomAssertions(seededRandom(seed, 21), theory, 2 + (seed % 5));
    const script = `${theory.declarations}\n${asserted(formulas)}`;
    const { verdict, core, text } = await ask(theory, formulas).catch((cause) => {
      throw new Error(script, { cause });
    });
    counts[verdict]++;
    if (verdict === "unsat") {
      const claim = `${theory.declarations}\n${asserted(core)}`;
      if (name.startsWith("small")) expect(hasModel(claim), script).toBe(false);
      else expect(await askZ3(`(set-option :rlimit 2000000) ${claim} (check-sat)`), script).not.toBe("sat");
    } else if (verdict === "sat" && !/^small floats|declared/.test(name)) {
      // With the model's text in the place of the declarations, the assertions must still have a model.
      const sorts = theory.declarations.replace(
        /\(declare-(const \S+ (\w+|\([^()]*\))|fun \S+ \([^()]*\) \w+)\)/g,
        "",
      );
      const answer = await askZ3(
        `(set-option :rlimit 2000000) ${sorts} ${text.slice(1, -1)} ${asserted(formulas)} (check-sat)`,
      );
      expect(answer, script + text).toMatch(/^(sat|unknown)$/);
    }
  }
  expect(Math.min(counts.sat, counts.unsat)).toBeGreaterThan(total / 20);
  expect(counts["unsat-guess"]).toBeLessThanOrEqual(name.startsWith("small") ? 0 : total / 8);
});
