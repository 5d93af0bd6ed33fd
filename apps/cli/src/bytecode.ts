// Loads the CommonJS bundle by hand, which is the only way to give Node 20 cached bytecode.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

const BUNDLE = join(__dirname, "cli.cjs");
export const BYTECODE: string = join(__dirname, "cli.bytecode");

export function compileBundle(): Script {
  const source = `(function (require, __filename) {${readFileSync(BUNDLE, "utf8")}\n})`;
  return new Script(source, {
    filename: BUNDLE,
    cachedData: existsSync(BYTECODE) ? readFileSync(BYTECODE) : undefined,
  });
}

export function runBundle(script: Script): void {
  script.runInThisContext()(require, BUNDLE);
}
