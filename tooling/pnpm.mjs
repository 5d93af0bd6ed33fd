// Runs the workspace's own version of pnpm, on a machine that may have only npm.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

/**
 * Its output goes to stderr, to keep stdout for the solver. A failure ends the process.
 * @type {(...args: string[]) => void}
 */
export function pnpm(...args) {
  const { packageManager } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  // `npm install --global` and the like pass their settings down, and would redirect npx.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^npm_config_(global|prefix|location|dry_run)$/i.test(name),
  );
  const { status } = spawnSync("npx", ["--yes", packageManager, ...args], {
    cwd: root,
    stdio: ["ignore", 2, 2],
    shell: process.platform === "win32",
    env: { ...Object.fromEntries(inherited), npm_config_loglevel: "warn", TURBO_TELEMETRY_DISABLED: "1" },
  });
  if (status === 0) return;
  console.error(`Failed at: pnpm ${args.join(" ")}`);
  process.exit(status ?? 1);
}
