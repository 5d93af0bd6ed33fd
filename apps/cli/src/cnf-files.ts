// Writes the clauses of each check-sat to a file of its own.
import { closeSync, openSync, writeFileSync } from "node:fs";
import { OptionError, type SolverOptions } from "@stagesat/session";

export function cnfWriter(path: string): SolverOptions["onCnf"] {
  let checks = 0;
  return (pieces) => {
    const name = ++checks === 1 ? path : `${path}.${checks}`;
    try {
      const descriptor = openSync(name, "w");
      for (const piece of pieces) writeFileSync(descriptor, piece);
      closeSync(descriptor);
    } catch (cause) {
      throw new OptionError(`--write-cnf cannot write ${name}: ${(cause as Error).message}`, { cause });
    }
  };
}
