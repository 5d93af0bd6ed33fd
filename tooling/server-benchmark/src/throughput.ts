// Queries a second through the server, against one CLI process a file, at equal concurrency.
// The two take turns, so that a change in the machine's load falls on both.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { CLI, ENVIRONMENT, inParallel, type Server, verdictsIn } from "./harness.js";

export interface Workload {
  readonly paths: readonly string[];
  readonly scripts: readonly string[];
  readonly timeout: number;
  readonly concurrency: number;
}

async function verdictsOfCli(path: string, timeout: number): Promise<string> {
  const args = [CLI, "--json", "--threads=1", `--timeout=${timeout}`, path];
  const child = spawn(process.execPath, args, { env: ENVIRONMENT, stdio: ["ignore", "pipe", "ignore"] });
  const [output, [status]] = await Promise.all([text(child.stdout), once(child, "close")]);
  if (status !== 0) return "error";
  return output
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line).verdict)
    .join();
}

/** Prints a row for each round. Returns the CLI's verdicts, and whether the server's were all the same. */
export async function compareThroughput(
  server: Server,
  { paths, scripts, timeout, concurrency }: Workload,
  rounds: number,
): Promise<{ verdicts: string[]; isCorrect: boolean }> {
  console.log(`${paths.length} files, ${concurrency} at a time. The server is new in round 1.\n`);
  console.log(
    "| Round | CLI, queries/s | Server, queries/s | Ratio | Same verdicts |\n|---|---|---|---|---|",
  );
  const verdicts: string[] = [];
  let isCorrect = true;
  for (let round = 1; round <= rounds; round++) {
    const cliSeconds = await inParallel(paths.length, concurrency, async (i) => {
      verdicts[i] = await verdictsOfCli(paths[i], timeout);
    });
    let same = 0;
    const serverSeconds = await inParallel(paths.length, concurrency, async (i) => {
      const served = verdictsIn(await server.call(`/v1/solve?timeout=${timeout}`, scripts[i]));
      if (served === verdicts[i]) same++;
      else console.error(`${paths[i]}: the CLI says ${verdicts[i]}, and the server ${served}`);
    });
    isCorrect &&= same === paths.length;
    const figures = [paths.length / cliSeconds, paths.length / serverSeconds, cliSeconds / serverSeconds];
    console.log(`| ${round} | ${figures.map((figure) => figure.toFixed(1)).join(" | ")} | ${same} |`);
  }
  return { verdicts, isCorrect };
}
