// A bundle carries other people's code, so it must carry their licences too.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Options } from "tsup";

type Plugin = NonNullable<Options["esbuildPlugins"]>[number];

const NOTICES = "third-party-notices.txt";

function noticeOf(folder: string): string {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return `${name} ${version}\n\n${file ? readFileSync(join(folder, file), "utf8").trim() : `Licence: ${license}`}\n`;
}

/** Writes a file in `dist`, for the packages that the build bundled. */
export const notices = (file = NOTICES): Plugin => ({
  name: "notices",
  setup(build) {
    build.initialOptions.metafile = true;
    build.onEnd(({ metafile }) => {
      const inputs = Object.keys(metafile?.inputs ?? {});
      const folders = new Set(
        inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
      );
      // An input that is a bundle of ours has its notices beside it.
      const inherited = [...new Set(inputs.map((path) => join(dirname(path), NOTICES)))]
        .filter(existsSync)
        .map((path) => readFileSync(path, "utf8"));
      mkdirSync("dist", { recursive: true });
      writeFileSync(join("dist", file), [...[...folders].sort().map(noticeOf), ...inherited].join("\n\n"));
    });
  },
});
