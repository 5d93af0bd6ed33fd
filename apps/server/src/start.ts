// Puts the parts together for each way to run. BullMQ is loaded only with --redis, and Fastify only for the API.
import type { Settings } from "./flags.js";
import type { Jobs } from "./jobs/jobs.js";
import { MemoryJobs } from "./jobs/memory-jobs.js";
import { SolverPool } from "./solving/pool.js";

/** Lets the work in hand finish, until the deadline fires. */
export type Drain = (deadline: AbortSignal) => Promise<void>;

interface Started {
  readonly greeting: string;
  readonly drain: Drain;
}

export async function startWorker(settings: Settings): Promise<Started> {
  const { RedisWorker } = await import("./redis/worker.js");
  const worker = new RedisWorker(await SolverPool.start(settings), settings);
  return {
    greeting: `StageSAT is taking jobs from Redis, ${settings.workers} at a time`,
    drain: (deadline) => worker.drain(deadline),
  };
}

async function openJobs(settings: Settings): Promise<Jobs> {
  if (!settings.redis) return new MemoryJobs(await SolverPool.start(settings), settings);
  const { RedisJobs } = await import("./redis/redis-jobs.js");
  const worker = settings.workers > 0 ? await startWorker(settings) : undefined;
  return RedisJobs.connect(settings, worker?.drain);
}

export async function startApi(settings: Settings): Promise<Started> {
  const [{ listen }, jobs] = await Promise.all([import("./http/app.js"), openJobs(settings)]);
  const { url, drain } = await listen(jobs, settings);
  const storage = settings.redis
    ? "Jobs are kept in Redis."
    : "Jobs are kept in memory, and do not outlive this process.";
  return { greeting: `StageSAT is listening on ${url}\n${storage}`, drain };
}
