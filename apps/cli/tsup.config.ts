import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { defineConfig } from "tsup";
import { notices } from "../../tooling/config/notices.js";

rmSync("dist", { recursive: true, force: true });

const common = {
  target: "node20",
  noExternal: [/./],
  splitting: false,
  minifyIdentifiers: true,
  minifySyntax: true,
  silent: true,
};

export default defineConfig([
  { ...common, entry: { worker: "../../packages/pipeline/src/worker.ts" }, format: "esm" },
  {
    ...common,
    // CommonJS starts sooner than a module does.
    entry: {
      main: "src/launch.ts",
      cli: "src/main.ts",
      supervisor: "src/supervisor.ts",
      "save-bytecode": "src/save-bytecode.ts",
    },
    format: "cjs",
    shims: true,
    esbuildPlugins: [notices],
    async onSuccess() {
      execFileSync(process.execPath, ["dist/save-bytecode.cjs", "--threads=1", "warm-up.smt2"]);
      rmSync("dist/save-bytecode.cjs");
    },
  },
]);
