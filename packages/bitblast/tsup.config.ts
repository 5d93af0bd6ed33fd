import { rmSync } from "node:fs";
import { defineConfig } from "tsup";
import { cadicalForBrowsers } from "../../tooling/config/cadical.js";
import { notices } from "../../tooling/config/notices.js";
import { library } from "../../tooling/config/tsup.library.js";

// The two builds run at once, so neither may clean.
rmSync("dist", { recursive: true, force: true });

export default defineConfig([
  { ...library, clean: false },
  {
    entry: ["src/cadical.browser.ts"],
    format: "esm",
    target: "es2022",
    // For a browser, the manifest would have this file import itself.
    platform: "neutral",
    noExternal: [/./],
    minify: true,
    silent: true,
    esbuildPlugins: [cadicalForBrowsers, notices()],
  },
]);
