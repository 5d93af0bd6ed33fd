// A folder on the command line stands for the scripts in it.
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";

const SCRIPT = /\.smt2(\.gz)?$/i;

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** Links to folders are not followed, since they can form a circle. A folder that cannot be listed stays, to be reported. */
function scriptsIn(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .sort((a, b) => (a.name < b.name ? -1 : 1))
      .flatMap((entry) => {
        const path = join(folder, entry.name);
        if (entry.isDirectory()) return scriptsIn(path);
        return SCRIPT.test(entry.name) && !(entry.isSymbolicLink() && isFolder(path)) ? [path] : [];
      });
  } catch {
    return [folder];
  }
}

/** The files that some paths stand for. A folder without scripts stays, and reading it is the error. */
export function filesOf(paths: readonly string[]): { files: string[]; isList: boolean } {
  const lists = paths.map((path) => (path !== "-" && isFolder(path) ? scriptsIn(path) : []));
  return {
    files: lists.flatMap((scripts, i) => (scripts.length > 0 ? scripts : [paths[i]])),
    isList: paths.length > 1 || lists[0].length > 0,
  };
}
