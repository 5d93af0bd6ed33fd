import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { defineConfig, type Options } from "tsup";

type Plugin = NonNullable<Options["esbuildPlugins"]>[number];

/** The page bundles libraries whose licences ask to go with every copy. */
const licenses: Plugin = {
  name: "licenses",
  setup(build) {
    build.initialOptions.metafile = true;
    build.onEnd(({ metafile }) => {
      const inputs = Object.keys(metafile?.inputs ?? {});
      const folders = inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
      const notices = [...new Set(folders)].map(
        (folder) => `${folder.split("node_modules/").at(-1)}\n\n${readFileSync(`${folder}/LICENSE`, "utf8")}`,
      );
      mkdirSync("dist/page", { recursive: true });
      writeFileSync("dist/page/licenses.txt", notices.join("\n\n"));
    });
  },
};

export default defineConfig([
  {
    entry: { main: "src/main.ts", thread: "src/solving/thread.ts" },
    format: "esm",
    target: "node20",
    clean: ["!page/**"],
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
    esbuildPlugins: [licenses],
  },
]);
