// Starts the built server on loopback, and keeps a fixed number of requests in flight.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { Agent, request } from "node:http";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

function commandOf(app: string, name: string): string {
  const manifest = new URL(`../../../apps/${app}/package.json`, import.meta.url);
  return fileURLToPath(new URL(JSON.parse(readFileSync(manifest, "utf8")).bin[name], manifest));
}

export const CLI = commandOf("cli", "stagesat");
const SERVER = commandOf("server", "stagesat-server");

/** Extra certificates double Node's start-up time, which would count against the CLI. */
export const ENVIRONMENT = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, STAGESAT_TOKEN: undefined };

export interface Reply {
  readonly status: number;
  readonly body: string;
}

export interface Server {
  /** A POST if there is a script, and otherwise a GET. */
  call(path: string, script?: string): Promise<Reply>;
  /** Of the server and its solver processes together. Pages that they share count once for each. */
  residentMegabytes(): Promise<number>;
  stop(): Promise<unknown>;
}

export async function startServer(flags: readonly string[]): Promise<Server> {
  const child = spawn(process.execPath, [SERVER, "--port", "0", ...flags], { env: ENVIRONMENT });
  const complaints = text(child.stderr);
  const closed = once(child, "close");
  const [greeting] = await Promise.race([once(child.stdout, "data"), closed]);
  const [url] = /http:\S+/.exec(String(greeting)) ?? [];
  if (!url) throw new Error(`the server did not start: ${await complaints}`);
  const agent = new Agent({ keepAlive: true });
  const headers = { "content-type": "text/plain" };
  return {
    call: (path, script) =>
      new Promise((resolve, reject) => {
        const method = script === undefined ? "GET" : "POST";
        const sent = request(url + path, { method, headers, agent }, (response) => {
          // The client shares the cores with the server, and events cost it less than an iterator does.
          let body = "";
          response.setEncoding("utf8").on("error", reject);
          response.on("data", (chunk: string) => {
            body += chunk;
          });
          response.on("end", () => resolve({ status: response.statusCode ?? 0, body }));
        });
        sent.on("error", reject).end(script);
      }),
    async residentMegabytes() {
      const { stdout } = await promisify(execFile)("ps", ["-A", "-o", "pid=,ppid=,rss="]);
      const rows = stdout.split("\n").map((line) => line.trim().split(/\s+/).map(Number));
      const ours = rows.filter(([pid, parent]) => pid === child.pid || parent === child.pid);
      return Math.round(ours.reduce((sum, [, , kilobytes]) => sum + kilobytes, 0) / 1024);
    },
    stop() {
      child.kill();
      return closed;
    },
  };
}

/** Runs `task` for each index below `count`, `width` at a time. Returns the seconds that took. */
export async function inParallel(
  count: number,
  width: number,
  task: (index: number) => Promise<void>,
): Promise<number> {
  const started = performance.now();
  let next = 0;
  const lane = async (): Promise<void> => {
    while (next < count) await task(next++);
  };
  await Promise.all(Array.from({ length: width }, lane));
  return (performance.now() - started) / 1000;
}

/** The verdicts of a reply to /v1/solve, or `error`. */
export function verdictsIn({ status, body }: Reply): string {
  if (status !== 200) return "error";
  return JSON.parse(body)
    .results.map(({ verdict }: { verdict: string }) => verdict)
    .join();
}

export const quantile = (values: readonly number[], fraction: number): number =>
  values.toSorted((a, b) => a - b)[Math.round(fraction * (values.length - 1))];
