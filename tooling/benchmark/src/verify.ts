// `verify` beside fast-check, on the same claims.
import { verify } from "@stagesat/verify";
import fc from "fast-check";
import type { Claim } from "./functions/claim.js";
import { FAULTY } from "./functions/faulty.js";
import { SOUND } from "./functions/sound.js";
import { markdownTable } from "./report.js";

const TIMEOUT = 20;
const RUNS = 10_000;

function fastCheckFinds({ fn, inputs, ensures }: Claim): boolean {
  const numbers = inputs.map(({ min, max, integer }) =>
    integer ? fc.integer({ min, max }) : fc.double({ min, max, noNaN: true }),
  );
  const property = fc.property(fc.tuple(...numbers), (values) => ensures(fn(...values) as never, ...values));
  return fc.check(property, { numRuns: RUNS, seed: 0, endOnFailure: true }).failed;
}

const only = new RegExp(process.argv[2] ?? "");
for (const [title, claims] of [
  ["With a bug", FAULTY],
  ["Without", SOUND],
] as const) {
  const rows: string[][] = [];
  for (const claim of claims.filter(({ name }) => only.test(name))) {
    const started = performance.now();
    const result = await verify(claim.fn, {
      inputs: claim.inputs,
      ensures: claim.ensures as () => boolean,
      timeout: TIMEOUT,
    });
    const seconds = (performance.now() - started) / 1000;
    const inputs = result.verdict === "fails" ? ` at ${result.inputs.join(", ")}` : "";
    rows.push([
      claim.name,
      result.verdict + inputs,
      `${seconds.toFixed(2)} s`,
      fastCheckFinds(claim) ? "fails" : "passes",
    ]);
  }
  console.log(markdownTable([title, "verify", "Time", `fast-check, ${RUNS} runs`], rows));
}
