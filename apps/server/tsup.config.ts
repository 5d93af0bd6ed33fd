import { defineConfig } from "tsup";
import { notices } from "../../tooling/config/notices.js";

export default defineConfig([
  {
    entry: { main: "src/main.ts" },
    format: "esm",
    target: "node20",
    // The two builds run at once, so this one must not clean away the other's files.
    clean: ["!page/**", "!third-party-notices.txt"],
    silent: true,
  },
  {
    entry: ["src/page/page.ts"],
    outDir: "dist/page",
    publicDir: "src/page/static",
    format: "esm",
    platform: "browser",
    target: "es2022",
    loader: { ".smt2": "text" },
    minify: true,
    silent: true,
    esbuildPlugins: [notices],
  },
]);
