// Installs and builds the workspace with nothing but Node and npm, and returns at once when the
// build is newer than every source. All its output goes to stderr, to keep stdout for the solver.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const stamp = join(root, "node_modules", ".stagesat-built");
const INPUTS = ["package.json", "pnpm-lock.yaml", "packages", "apps", "tooling"];
const NOT_INPUTS = /^(node_modules|dist|test|\..*|.*\.md|.*\.generated\.ts)$/;

/** @type {(path: string, time: number) => boolean} */
function changedSince(path, time) {
  const status = statSync(path);
  if (!status.isDirectory()) return status.mtimeMs > time;
  return readdirSync(path).some((name) => !NOT_INPUTS.test(name) && changedSince(join(path, name), time));
}

/** @type {() => boolean} */
function isFresh() {
  if (!existsSync(stamp) || !existsSync(join(root, "apps/cli/dist"))) return false;
  const builtAt = statSync(stamp).mtimeMs;
  return !INPUTS.some((input) => changedSince(join(root, input), builtAt));
}

/** @type {(...args: string[]) => void} */
function pnpm(...args) {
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
  console.error(`Set-up failed at: pnpm ${args.join(" ")}`);
  process.exit(status ?? 1);
}

if (!isFresh()) {
  console.error("Installing and building StageSAT. The first run takes a minute or two.");
  pnpm("install", "--frozen-lockfile", "--config.confirmModulesPurge=false");
  pnpm("exec", "turbo", "run", "build", "--output-logs=errors-only", "--concurrency=100%");
  writeFileSync(stamp, "");
}
