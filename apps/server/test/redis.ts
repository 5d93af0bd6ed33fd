// A Redis of the tests' own, on a free loopback port, with its append-only file in a temporary folder.
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { findProgram } from "@stagesat/testing";
import { Redis } from "ioredis";
import { afterAll } from "vitest";
import { launch, stopAll } from "./server.js";

export const REDIS = findProgram("the server's tests on Redis", "redis-server");

const folders = [];
afterAll(async () => {
  await stopAll();
  for (const folder of folders) rmSync(folder, { recursive: true });
});

async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}

export async function startRedis() {
  const port = await freePort();
  const folder = mkdtempSync(join(tmpdir(), "stagesat-redis-"));
  folders.push(folder);
  const args = ["--bind", "127.0.0.1", "--port", port, "--dir", folder, "--save", "", "--appendonly", "yes"];
  const url = `redis://127.0.0.1:${port}`;
  const launchRedis = () => launch(REDIS, args.concat("--appendfsync", "always"), /Ready to accept/);
  let child = await launchRedis();
  return {
    url,
    flags: ["--redis", url],
    async start() {
      child = await launchRedis();
    },
    kill: () => child.stop("SIGKILL"),
    signal: (name) => child.signal(name),
    async call(...command) {
      const client = new Redis(url);
      return client.call(...command).finally(() => client.disconnect());
    },
  };
}
