// Packs the workspace for the trial that imports this, and installs it in empty folders outside the checkout.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll } from "vitest";
import { APPS, LIBRARIES, root, run } from "./workspace.js";

export const scratch = mkdtempSync(join(tmpdir(), "stagesat-install-"));
export const bin = (name, folder = "") => join(root, folder, "node_modules/.bin", name);

beforeAll(() => run(root, process.execPath, "tooling/pack.mjs", scratch));
afterAll(() => rmSync(scratch, { recursive: true }));

export function tarballOf(wanted) {
  const { name, folder, manifest } = [...LIBRARIES, ...APPS].find((member) => member.name === wanted);
  return join(scratch, folder, `../stagesat-${name}-${manifest.version}.tgz`);
}

export function project(name, files, ...installed) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  for (const [file, text] of Object.entries({ "package.json": "{}", ...files }))
    writeFileSync(join(folder, file), text);
  run(folder, "npm", "install", "--no-audit", "--no-fund", ...installed);
  return folder;
}

export const EVERY_LIBRARY = LIBRARIES.map(({ name }) => tarballOf(name));
