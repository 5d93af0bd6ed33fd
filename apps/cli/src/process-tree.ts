// Ends a process with those that it started, since a solver is often behind a shell script. It stays in our
// process group, so that whatever ends or suspends the group reaches it too.
import { readdirSync, readFileSync } from "node:fs";

/** Only Linux lists them. */
function childrenOf(id: number): number[] {
  try {
    return readdirSync(`/proc/${id}/task`).flatMap((thread) =>
      (readFileSync(`/proc/${id}/task/${thread}/children`, "utf8").match(/\d+/g) ?? []).map(Number),
    );
  } catch {
    return [];
  }
}

export function killTree(id: number): void {
  const children = childrenOf(id);
  try {
    process.kill(id, "SIGKILL");
  } catch {
    // It has ended by itself.
  }
  for (const child of children) killTree(child);
}
