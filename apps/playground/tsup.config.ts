import { defineConfig } from "tsup";
import { notices } from "../../tooling/config/notices.js";

export default defineConfig({
  entry: { page: "src/page.ts", worker: "src/worker/main.ts" },
  publicDir: "static",
  format: "esm",
  platform: "browser",
  target: "es2022",
  loader: { ".smt2": "text", ".txt": "text" },
  clean: true,
  minify: true,
  silent: true,
  // pnpm would take a file named licences.txt for our own licence, and pack no other.
  esbuildPlugins: [notices("notices.txt")],
  esbuildOptions(options) {
    options.chunkNames = "parts/[name]-[hash]";
  },
});
