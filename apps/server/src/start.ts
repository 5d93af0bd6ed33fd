// Puts the parts together for each way to run. Fastify is loaded only for the API.
import { type Drain, openJobs, takeJobs } from "@stagesat/jobs";
import type { Settings } from "./flags.js";
import { log } from "./log.js";

interface Started {
  readonly greeting: string;
  readonly drain: Drain;
}

export async function startWorker(settings: Settings): Promise<Started> {
  return {
    greeting: `StageSAT is taking jobs from Redis, ${settings.workers} at a time`,
    drain: await takeJobs({ ...settings, redis: settings.redis as string, log }),
  };
}

export async function startApi(settings: Settings): Promise<Started> {
  const [{ listen }, jobs] = await Promise.all([import("./http/app.js"), openJobs({ ...settings, log })]);
  const { url, drain } = await listen(jobs, settings);
  const storage = settings.redis
    ? "Jobs are kept in Redis."
    : "Jobs are kept in memory, and do not outlive this process.";
  return { greeting: `StageSAT is listening on ${url}\n${storage}`, drain };
}
