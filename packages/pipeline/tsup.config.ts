import { rmSync } from "node:fs";
import { defineConfig } from "tsup";
import { browserFiles } from "../../tooling/config/browser-files.js";
import { library } from "../../tooling/config/tsup.library.js";

// The two builds run at once, so neither may clean.
rmSync("dist", { recursive: true, force: true });

export default defineConfig([
  { ...library, clean: false, entry: ["src/index.ts", "src/worker.ts"] },
  {
    ...library,
    clean: false,
    outDir: "dist/browser",
    platform: "browser",
    dts: false,
    shims: false,
    esbuildPlugins: [browserFiles],
  },
]);
