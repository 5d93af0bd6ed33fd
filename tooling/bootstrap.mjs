// Installs and builds the workspace with nothing but Node and npm, and returns at once when the
// build is newer than every source.
import { existsSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pnpm, root } from "./pnpm.mjs";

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

// npm's `prepare` passes this flag when it installs from a git URL. Under `pnpm install` it has nothing to do.
const isCliOnly = process.argv.includes("--cli-only");
const isUnderPnpm = process.env.npm_config_user_agent?.startsWith("pnpm/");

if (!(isCliOnly && isUnderPnpm) && !isFresh()) {
  console.error("Installing and building StageSAT. The first run takes a minute or two.");
  pnpm("install", "--frozen-lockfile", "--ignore-scripts", "--config.confirmModulesPurge=false");
  const scope = isCliOnly ? ["--filter=@stagesat/cli"] : [];
  pnpm("exec", "turbo", "run", "build", "--output-logs=errors-only", "--concurrency=100%", ...scope);
  if (!isCliOnly) writeFileSync(stamp, "");
}
