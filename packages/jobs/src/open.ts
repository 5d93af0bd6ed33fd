// Puts a store and its solvers together. BullMQ is loaded only for Redis.
import type { Drain, Jobs } from "./jobs.js";
import { MemoryJobs } from "./memory-jobs.js";
import type { StoreSettings, WorkerSettings } from "./settings.js";
import { SolverPool } from "./solving/pool.js";

/** Solves the jobs in Redis until it is drained. */
export async function takeJobs(settings: WorkerSettings): Promise<Drain> {
  const [{ RedisWorker }, pool] = await Promise.all([
    import("./redis/worker.js"),
    SolverPool.start(settings),
  ]);
  const worker = new RedisWorker(pool, settings);
  return (deadline) => worker.drain(deadline);
}

/** Resolves when the solver processes are warm. */
export async function openJobs(settings: StoreSettings): Promise<Jobs> {
  const { redis, workers } = settings;
  if (!redis) return new MemoryJobs(await SolverPool.start(settings), settings);
  const { RedisJobs } = await import("./redis/redis-jobs.js");
  return RedisJobs.connect(redis, settings, workers > 0 ? await takeJobs({ ...settings, redis }) : undefined);
}
