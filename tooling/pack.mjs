// Packs every library into FOLDER/packages and the apps into FOLDER/apps. The folder is `release` by default.
import { existsSync, readdirSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { pnpm, root } from "./pnpm.mjs";

const folder = process.argv[2]
  ? resolve(process.env.INIT_CWD ?? ".", process.argv[2])
  : join(root, "release");

for (const group of ["packages", "apps"]) {
  const destination = join(folder, group);
  // Tarballs of another version would clash with these when all are installed together.
  const stale = existsSync(destination)
    ? readdirSync(destination).filter((name) => /^stagesat-.*\.tgz$/.test(name))
    : [];
  for (const name of stale) rmSync(join(destination, name));
  pnpm("--filter", `./${group}/*`, "pack", "--pack-destination", destination);
}
console.log(`The tarballs are in ${folder}`);
