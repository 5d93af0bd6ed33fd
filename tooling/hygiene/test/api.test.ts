// What users can depend on. A change here is a change to a promise: update with `npm test -- -u`.
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { APPS, LIBRARIES, read, root, run } from "./workspace.js";

/** The built declarations of a file and of those that it imports, without comments or hashed names. */
function declarationsOf(folder, file) {
  const source = ts.createSourceFile(file, read(folder, "dist", file), ts.ScriptTarget.Latest);
  const text = ts.createPrinter({ removeComments: true }).printFile(source);
  const chunks = [...text.matchAll(/from '\.\/(.*)\.js'/g)].map(([, chunk]) =>
    declarationsOf(folder, `${chunk}.d.ts`),
  );
  const own = text
    .replace(/^.* from '\.\/.*\n/gm, "")
    .replace(
      /^export \{ (.*) \};$/gm,
      (_, names) => `export {\n    ${names.replaceAll(", ", ",\n    ")}\n};`,
    );
  return [...new Set(chunks), own].join("");
}

test.each(LIBRARIES)("the public API of $name is as recorded", async ({ name, folder, manifest }) => {
  const entries = Object.entries(manifest.exports).map(
    ([entry, paths]) =>
      `// ${entry}\n${declarationsOf(folder, paths.import.replace("./dist/", "").replace(".js", ".d.ts"))}`,
  );
  await expect(entries.join("\n")).toMatchFileSnapshot(`api/${name}.txt`);
});

test.each(APPS.filter(({ manifest }) => manifest.bin))(
  "the flags of $name are as recorded",
  async ({ name, folder, manifest }) => {
    const help = run(root, process.execPath, join(folder, Object.values(manifest.bin)[0]), "--help");
    await expect(help).toMatchFileSnapshot(`api/${name}.txt`);
  },
);
