// Puts the SAT solver into a bundle. Its WebAssembly goes beside the bundle, where its loader looks.
import { copyFileSync, mkdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Options } from "tsup";

type Plugin = NonNullable<Options["esbuildPlugins"]>[number];

const DYNAMIC_IMPORT = 'await import("node:module")';

export const cadical: Plugin = {
  name: "cadical",
  setup(build) {
    build.onLoad({ filter: /cadical-wasm.dist.cadical\.js$/ }, ({ path }) => {
      mkdirSync("dist", { recursive: true });
      copyFileSync(join(dirname(path), "cadical.wasm"), "dist/cadical.wasm");
      // Code that is loaded from bytecode cannot import modules.
      const loader = readFileSync(path, "utf8");
      if (!loader.includes(DYNAMIC_IMPORT)) throw new Error(`${path} no longer has ${DYNAMIC_IMPORT}`);
      return {
        contents: `import * as nodeModule from "node:module";\n${loader.replace(DYNAMIC_IMPORT, "nodeModule")}`,
      };
    });
  },
};
