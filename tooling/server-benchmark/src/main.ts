// Measures the server on a folder of SMT-LIB files: its throughput against the CLI's, and then a soak.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { startServer } from "./harness.js";
import { soak } from "./soak.js";
import { compareThroughput } from "./throughput.js";

const USAGE = `Usage: npm run benchmark:server -- [options] FOLDER

  --concurrency N     CLI processes, requests and server workers at a time (the number of cores)
  --rounds N          passes over the folder for the throughput (3)
  --requests N        requests in the soak; 0 skips it (10000)
  --timeout SECONDS   the limit for each check-sat (10)
  --redis URL         run the server on this Redis

The exit status is 1 if any answer was lost or wrong.`;

async function main(): Promise<number> {
  const text = { type: "string" } as const;
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      concurrency: text,
      rounds: text,
      requests: text,
      timeout: text,
      redis: text,
      help: { type: "boolean" },
    },
  });
  if (values.help || positionals.length !== 1) {
    console.log(USAGE);
    return values.help ? 0 : 1;
  }
  const numberOf = (name: Exclude<keyof typeof values, "help">, byDefault: number, least = 1): number => {
    const value = Number(values[name] ?? byDefault);
    if (Number.isInteger(value) && value >= least) return value;
    throw new Error(`--${name} must be a whole number from ${least}, not ${values[name]}`);
  };
  const [concurrency, timeout] = [numberOf("concurrency", availableParallelism()), numberOf("timeout", 10)];
  const [rounds, requests] = [numberOf("rounds", 3), numberOf("requests", 10_000, 0)];

  // npm runs a script at the project's root, but the path is relative to where it was called.
  const folder = resolve(process.env.INIT_CWD ?? ".", positionals[0]);
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory())
    throw new Error(`${folder} is not a folder`);
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".smt2"))
    .sort()
    .map((path) => join(folder, path));
  if (paths.length === 0) throw new Error(`found no .smt2 file in ${folder}`);
  const workload = { paths, scripts: paths.map((path) => readFileSync(path, "utf8")), timeout, concurrency };

  const server = await startServer([
    `--workers=${concurrency}`,
    ...(values.redis ? [`--redis=${values.redis}`] : []),
  ]);
  try {
    const { verdicts, isCorrect } = await compareThroughput(server, workload, rounds);
    const isSound = requests === 0 || (await soak(server, workload, verdicts, requests));
    return isCorrect && isSound ? 0 : 1;
  } finally {
    await server.stop();
  }
}

process.exitCode = await main().catch((error: Error) => {
  console.error(error.message);
  return 1;
});
