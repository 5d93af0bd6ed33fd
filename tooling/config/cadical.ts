// Puts the SAT solver into a bundle, for Node or for a browser.
import { copyFileSync, mkdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import type { Options } from "tsup";

type Plugin = NonNullable<Options["esbuildPlugins"]>[number];

const LOADER = /cadical-wasm.dist.cadical\.js$/;
const DYNAMIC_IMPORT = 'await import("node:module")';

function edited(path: string, replacements: Readonly<Record<string, string>>): string {
  let text = readFileSync(path, "utf8");
  for (const [old, replacement] of Object.entries(replacements)) {
    if (!text.includes(old)) throw new Error(`${path} no longer has ${old}`);
    text = text.replaceAll(old, replacement);
  }
  return text;
}

/** The WebAssembly goes beside the bundle, where its loader looks. */
export const cadical: Plugin = {
  name: "cadical",
  setup(build) {
    build.onLoad({ filter: LOADER }, ({ path }) => {
      mkdirSync("dist", { recursive: true });
      copyFileSync(join(dirname(path), "cadical.wasm"), "dist/cadical.wasm");
      // Code that is loaded from bytecode cannot import modules.
      const loader = edited(path, { [DYNAMIC_IMPORT]: "nodeModule" });
      return { contents: `import * as nodeModule from "node:module";\n${loader}` };
    });
  },
};

/** The loader loses all that a user's bundler would try to resolve, and the WebAssembly becomes a string. */
export const cadicalForBrowsers: Plugin = {
  name: "cadical-for-browsers",
  setup(build) {
    build.onLoad({ filter: LOADER }, ({ path }) => ({
      contents: edited(path, {
        "globalThis.process?.versions?.node": "false",
        [DYNAMIC_IMPORT]: "{}",
        "import.meta.url": '""',
      }),
    }));
    build.onLoad({ filter: /cadical\.wasm$/ }, ({ path }) => ({
      contents: gzipSync(readFileSync(path), { level: 9 }),
      loader: "base64",
    }));
  },
};
