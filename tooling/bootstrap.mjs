// Installs and builds the workspace with nothing but Node and npm, and returns at once when the
// build is newer than every source. With --cli-only it builds just the command, which bundles the
// packages from their sources and so needs none of their builds.
import { existsSync, readdirSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pnpm, root } from "./pnpm.mjs";

const WHOLE_STAMP = join(root, "node_modules", ".stagesat-built");
const CLI_STAMP = join(root, "node_modules", ".stagesat-cli-built");
const INPUTS = ["package.json", "pnpm-lock.yaml", "packages", "apps", "tooling"];
const NOT_INPUTS = /^(node_modules|dist|test|\..*|.*\.md|.*\.generated\.ts)$/;

/** @type {(path: string, time: number) => boolean} */
function changedSince(path, time) {
  const status = statSync(path);
  if (!status.isDirectory()) return status.mtimeMs > time;
  return readdirSync(path).some((name) => !NOT_INPUTS.test(name) && changedSince(join(path, name), time));
}

/** @type {(stamp: string) => boolean} */
function isFresh(stamp) {
  if (!existsSync(stamp) || !existsSync(join(root, "apps/cli/dist"))) return false;
  const builtAt = statSync(stamp).mtimeMs;
  return !INPUTS.some((input) => changedSince(join(root, input), builtAt));
}

const isCliOnly = process.argv.includes("--cli-only");
// `prepare` builds for npm, when that installs from a git URL. Under `pnpm install` it has nothing to do.
const { npm_config_user_agent: agent, npm_lifecycle_event: event } = process.env;
const isPnpmInstall = event === "prepare" && agent?.startsWith("pnpm/");

if (!isPnpmInstall && !isFresh(WHOLE_STAMP) && !(isCliOnly && isFresh(CLI_STAMP))) {
  console.error(
    `Installing and building ${isCliOnly ? "the StageSAT command." : "StageSAT. The first run takes a minute or two."}`,
  );
  pnpm("install", "--frozen-lockfile", "--ignore-scripts", "--config.confirmModulesPurge=false");
  const startedAt = new Date();
  const scope = isCliOnly ? ["--filter=@stagesat/cli"] : [];
  pnpm("exec", "turbo", "run", "build", "--output-logs=errors-only", "--concurrency=100%", ...scope);
  const stamp = isCliOnly ? CLI_STAMP : WHOLE_STAMP;
  writeFileSync(stamp, "");
  // A source that was saved during the build may have missed it.
  utimesSync(stamp, startedAt, startedAt);
}
