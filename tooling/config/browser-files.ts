import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Options } from "tsup";

type Plugin = NonNullable<Options["esbuildPlugins"]>[number];

/** Takes `name.browser.ts` in place of `name.ts`, wherever there is one. */
export const browserFiles: Plugin = {
  name: "browser-files",
  setup(build) {
    build.onResolve({ filter: /^\..*\.js$/ }, ({ path, resolveDir }) => {
      const replacement = join(resolveDir, path.replace(/\.js$/, ".browser.ts"));
      return existsSync(replacement) ? { path: replacement } : undefined;
    });
  },
};
