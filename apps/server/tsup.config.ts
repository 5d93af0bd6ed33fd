import { cpSync } from "node:fs";
import { defineConfig } from "tsup";

export default defineConfig({
  entry: { main: "src/main.ts" },
  format: "esm",
  target: "node20",
  clean: true,
  silent: true,
  // The tarball carries the page, so that it installs without the playground's.
  onSuccess: async () => cpSync("node_modules/@stagesat/playground/dist", "dist/page", { recursive: true }),
});
