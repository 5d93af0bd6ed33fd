// The solvers that can be compared, as command lines.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const OURS = "stagesat";
export const PEERS: readonly string[] = ["z3", "cvc5", "bitwuzla"];

export const CLI: readonly string[] = [
  process.execPath,
  fileURLToPath(new URL("../../../apps/cli/dist/main.cjs", import.meta.url)),
];

export const isInstalled = (solver: string): boolean =>
  solver === OURS || spawnSync(solver, ["--version"]).status === 0;

export function commandOf(solver: string, seconds: number, flags: readonly string[]): string[] {
  if (solver === OURS) return [...CLI, "--timeout", String(seconds), ...flags];
  // Without this flag, cvc5 refuses formats other than binary32 and binary64.
  return solver === "cvc5" ? [solver, "--fp-exp"] : [solver];
}
