// Loads the CommonJS bundle by hand, which is the only way to give Node 20 cached bytecode.
import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

const BUNDLE = join(__dirname, "cli.cjs");

/**
 * V8 accepts bytecode from any Node with its own version number, and then crashes on it. So the name says
 * which Node made the file. The size of the executable tells two builds of one release apart.
 */
export function bytecodePath(): string {
  const { version, platform, arch, execPath } = process;
  const size = statSync(execPath, { throwIfNoEntry: false })?.size;
  return join(__dirname, `cli-${version}-${platform}-${arch}-${size}.bytecode`);
}

export function compileBundle(): Script {
  const source = `(function (require, __filename) {${readFileSync(BUNDLE, "latin1")}\n})`;
  const bytecode = bytecodePath();
  return new Script(source, {
    filename: BUNDLE,
    cachedData: existsSync(bytecode) ? readFileSync(bytecode) : undefined,
  });
}

export function runBundle(script: Script): void {
  script.runInThisContext()(require, BUNDLE);
}
