// Outsized scripts end in an answer or a located error, under a cap on memory and time.
import { fileURLToPath } from "node:url";
import { seededRandom } from "@stagesat/optimizer";
import { outsizedScript, runCapped, scaled } from "@stagesat/testing";
import { expect, test } from "vitest";

const CHILD = fileURLToPath(new URL("fuzz-child.mjs", import.meta.url));
const BATCH = 40;
const VERDICT = /^(sat|unsat|unknown)$/;
const ERROR = /^\(error "line (\d+) column \d+: \S/;

function expectAnswers({ seed, commands, isSatisfiable }, replies) {
  const errors = replies.filter((reply) => reply.startsWith("(error"));
  const refused = errors.map((error) => commands[Number(ERROR.exec(error)?.[1]) - 1]);
  expect(refused, `seed ${seed}: ${errors}`).not.toContain(undefined);
  const verdicts = replies.filter((reply) => VERDICT.test(reply));
  const checks = (list) => list.filter((command) => command === "(check-sat)").length;
  expect(verdicts.length + checks(refused), `seed ${seed}`).toBe(checks(commands));
  if (isSatisfiable) expect(verdicts, `seed ${seed}`).not.toContain("unsat");
}

test.each(Array.from({ length: scaled(1) }, (_, i) => i * BATCH))("scripts from seed %i", async (first) => {
  const scripts = Array.from({ length: BATCH }, (_, i) => {
    const seed = first + i;
    const options = { timeout: 0.15, threads: 1, explain: seed % 3 === 0, printModels: seed % 4 === 0 };
    return { seed, options, ...outsizedScript(seededRandom(seed)) };
  });
  const { status, stdout, stderr } = await runCapped([CHILD], {
    input: JSON.stringify(scripts),
    megabytes: 1024,
  });
  const lines = stdout.split("\n").slice(0, -1);
  expect({ status, stderr }, `seed ${first + lines.length}`).toEqual({ status: 0, stderr: "" });
  for (const [i, script] of scripts.entries()) expectAnswers(script, JSON.parse(lines[i]));
});
