// Finds the modules that --optimizer names, starting from the user's folder and not from ours.
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { OPTIMIZER_NAMES, OptionError, type SolverOptions } from "@stagesat/session";
import { resolve as resolveModule } from "import-meta-resolve";

function locate(name: string): string {
  if (OPTIMIZER_NAMES.includes(name)) return name;
  if (/\.[cm]?js$/.test(name) && existsSync(name)) return pathToFileURL(resolve(name)).href;
  try {
    return resolveModule(name, pathToFileURL(join(process.cwd(), "index.js")).href);
  } catch {
    throw new OptionError(
      `--optimizer: ${name} is not a file, an installed package, or one of ${OPTIMIZER_NAMES.join(", ")}`,
    );
  }
}

export const locateOptimizers = (optimizers: SolverOptions["optimizers"] = {}): SolverOptions["optimizers"] =>
  Object.fromEntries(Object.entries(optimizers).map(([stage, name]) => [stage, locate(name as string)]));
