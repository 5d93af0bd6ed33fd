import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const root = fileURLToPath(new URL("../..", import.meta.url));

export default defineConfig({
  root,
  resolve: {
    alias: [
      { find: "@stagesat/testing", replacement: `${root}tooling/testing/src/index.ts` },
      { find: /^@stagesat\/([a-z-]+)$/, replacement: `${root}packages/$1/src/index.ts` },
    ],
  },
  test: {
    include: ["{packages,apps,tooling}/*/test/**/*.test.ts"],
    // Only a guard against hangs: no test measures time.
    testTimeout: process.env.TEST_SCALE ? 3_600_000 : 180_000,
    hookTimeout: 600_000,
  },
});
