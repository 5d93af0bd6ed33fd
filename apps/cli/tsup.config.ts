import { defineConfig } from "tsup";

export default defineConfig({
  entry: { main: "src/main.ts", worker: "../../packages/pipeline/src/worker.ts" },
  format: "esm",
  target: "node20",
  noExternal: [/./],
  clean: true,
  silent: true,
});
