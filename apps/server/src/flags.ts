// The command line. One table holds each flag's range, default and help.
import { availableParallelism } from "node:os";
import { type ParseArgsConfig, parseArgs } from "node:util";
import { OptionError } from "@stagesat/session";

export const MEGABYTE = 2 ** 20;
/** A timer cannot wait for more than 2^31 milliseconds. */
const LONGEST_SECONDS = 2_000_000;
/** V8 holds no string of 512 MB or more. */
const LARGEST_TEXT = 400;
const CORES = "the number of cores";

interface NumberFlag {
  /** `N` takes whole numbers only. */
  readonly unit: "N" | "MB" | "SECONDS";
  readonly range: readonly [number, number];
  readonly byDefault: number | typeof CORES;
  readonly help: string;
}

const RUNNING = {
  port: { unit: "N", range: [0, 65535], byDefault: 8754, help: "the port; 0 takes a free one" },
  workers: { unit: "N", range: [0, 256], byDefault: CORES, help: "runs at a time; with --redis, may be 0" },
  "warm-up": {
    unit: "N",
    range: [1, 1e4],
    byDefault: 50,
    help: "queries that each worker practises on at start",
  },
  retention: { unit: "SECONDS", range: [1, 1e9], byDefault: 3600, help: "how long a finished job is kept" },
  drain: {
    unit: "SECONDS",
    range: [0, LONGEST_SECONDS],
    byDefault: 30,
    help: "how long jobs have to finish after SIGTERM",
  },
  lease: {
    unit: "SECONDS",
    range: [1, 3600],
    byDefault: 20,
    help: "with --redis, the silence after which a worker counts as lost",
  },
} as const satisfies Record<string, NumberFlag>;

const LIMITS = {
  "max-body": { unit: "MB", range: [0.001, LARGEST_TEXT], byDefault: 16, help: "a request's body: 413" },
  "max-answer": {
    unit: "MB",
    range: [0.001, LARGEST_TEXT],
    byDefault: 16,
    help: "a job's results and output: 413",
  },
  "max-memory": {
    unit: "MB",
    range: [32, 1e6],
    byDefault: 1024,
    help: "a run's memory, threads included: 413",
  },
  "max-time": {
    unit: "SECONDS",
    range: [0.1, LONGEST_SECONDS],
    byDefault: 300,
    help: "a run's whole script, and so the timeout option: 400",
  },
  "max-threads": { unit: "N", range: [1, 256], byDefault: CORES, help: "the threads option: 400" },
  "max-seeds": { unit: "N", range: [1, 1024], byDefault: 16, help: "the seeds option: 400" },
  "max-queue": { unit: "N", range: [1, 1e9], byDefault: 1000, help: "runs that wait for a worker: 429" },
  "max-stored": {
    unit: "MB",
    range: [0.001, 1e6],
    byDefault: 512,
    help: "without --redis, the scripts of unfinished jobs: 429",
  },
} as const satisfies Record<string, NumberFlag>;

const NUMBERS = { ...RUNNING, ...LIMITS };
type NumberName = keyof typeof NUMBERS;
const WORKER_FLAGS: readonly string[] = ["redis", "workers", "warm-up", "drain", "lease", "max-memory"];

export interface Settings extends Readonly<Record<NumberName, number>> {
  readonly command: "serve" | "worker" | "help" | "version";
  readonly host: string;
  readonly redis?: string;
  readonly token?: string;
}

const rows = (flags: Record<string, NumberFlag>): string =>
  Object.entries(flags)
    .map(
      ([name, flag]) => `${`  --${name} ${flag.unit}`.padEnd(24)}${flag.help} (default: ${flag.byDefault})`,
    )
    .join("\n");

export const HELP = `Usage: stagesat-server [options]
       stagesat-server worker --redis URL [options]

Serves the solver over HTTP, with a page at / and the API's description at /openapi.json.
Without --redis, jobs are kept in memory and do not outlive the process.
A worker serves nothing: it solves the jobs in Redis, and takes only
${WORKER_FLAGS.map((name) => `--${name}`).join(", ")}.

Options:
  --host ADDRESS        any but a loopback address needs STAGESAT_TOKEN (default: 127.0.0.1)
  --redis URL           keep the jobs in Redis, as in redis://127.0.0.1:6379
${rows(RUNNING)}
  --help                print this text
  --version             print the version

Limits, each with the status that a request past it gets. A job is one run for each of its seeds.
${rows(LIMITS)}

Environment:
  STAGESAT_TOKEN        if set, the API needs the header "Authorization: Bearer TOKEN"`;

export const isLoopback = (host: string): boolean =>
  /^(localhost|127(\.\d{1,3}){3}|::1|\[::1\])$/i.test(host);

function numberOf(name: NumberName, text: string | undefined): number {
  const { unit, range, byDefault }: NumberFlag = NUMBERS[name];
  if (text === undefined) return byDefault === CORES ? Math.min(availableParallelism(), range[1]) : byDefault;
  const value = text.trim() === "" ? Number.NaN : Number(text);
  if (value >= range[0] && value <= range[1] && (unit !== "N" || Number.isInteger(value))) return value;
  const expected = `a ${unit === "N" ? "whole " : ""}number from ${range[0]} to ${range[1]}`;
  throw new OptionError(`--${name} must be ${expected}, not ${JSON.stringify(text)}`);
}

function parse(args: string[]): { values: Record<string, string | undefined>; positionals: string[] } {
  const options: ParseArgsConfig["options"] = {
    help: { type: "boolean", short: "h" },
    version: { type: "boolean" },
  };
  for (const name of ["host", "redis", ...Object.keys(NUMBERS)]) options[name] = { type: "string" };
  try {
    return parseArgs({ args, options, allowPositionals: true }) as ReturnType<typeof parse>;
  } catch (error) {
    throw new OptionError((error as Error).message.split(/\.\s/)[0]);
  }
}

function conflictIn(settings: Settings, given: readonly string[]): string | undefined {
  const { command, host, redis, token, workers } = settings;
  // The URL may hold a password, so it is not quoted.
  if (redis !== undefined && !(/^rediss?:\/\/./.test(redis) && URL.canParse(redis)))
    return "--redis must be a URL that starts with redis:// or rediss://";
  if (command === "worker") {
    const foreign = given.find((name) => !WORKER_FLAGS.includes(name));
    if (foreign) return `--${foreign} is a flag of the API, not of a worker`;
    if (!redis) return "a worker needs --redis URL";
    return workers === 0 ? "a worker needs --workers 1 or more" : undefined;
  }
  if (token !== undefined && !/^[!-~]+$/.test(token))
    return "STAGESAT_TOKEN must be printable ASCII with no spaces";
  if (!token && !isLoopback(host))
    return `--host ${host} can be reached from other machines, so set STAGESAT_TOKEN to a secret`;
  if (redis) return undefined;
  if (workers === 0) return "--workers 0 needs --redis, or no job would ever run";
  if (settings["max-stored"] < 2 * Math.max(settings["max-body"], settings["max-answer"]))
    return "--max-stored must be at least twice --max-body and twice --max-answer";
  return undefined;
}

/** A flag that is unknown, has a bad value or conflicts with another throws an OptionError. */
export function readFlags(argv: string[], environment: NodeJS.ProcessEnv): Settings {
  const { values, positionals } = parse(argv);
  const named = positionals.join(" ");
  if (named !== "" && named !== "worker")
    throw new OptionError(`the only command is "worker", not ${JSON.stringify(named)}`);
  const numbers = (Object.keys(NUMBERS) as NumberName[]).map((name) => [name, numberOf(name, values[name])]);
  const settings: Settings = {
    ...Object.fromEntries(numbers),
    command: values.help ? "help" : values.version ? "version" : named || "serve",
    host: values.host ?? "127.0.0.1",
    redis: values.redis,
    token: environment.STAGESAT_TOKEN || undefined,
  };
  const conflict = values.help || values.version ? undefined : conflictIn(settings, Object.keys(values));
  if (conflict) throw new OptionError(conflict);
  return settings;
}
