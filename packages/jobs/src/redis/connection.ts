// Connections to Redis. All of them reconnect for ever; they differ in what a command does meanwhile.
import { Redis, type RedisOptions } from "ioredis";
import { messageOf } from "../failure.js";
import type { Log } from "../settings.js";

/** BullMQ's keys for the queue of runs start with `stagesat:runs:`. */
export const QUEUE = { name: "runs", prefix: "stagesat" } as const;

export interface RunData {
  readonly id: string;
  /** Which of the job's seeds, from 0. */
  readonly run: number;
}

/** A command fails at once while Redis is away, and soon if it is silent. A client is waiting. */
export const IMPATIENT = {
  enableOfflineQueue: false,
  autoResendUnfulfilledCommands: false,
  maxRetriesPerRequest: 0,
  commandTimeout: 3000,
  socketTimeout: 10_000,
} satisfies RedisOptions;

/** A command waits until Redis is back, and may be sent twice. An answer must not be lost. */
export const PATIENT = { maxRetriesPerRequest: null } satisfies RedisOptions;

/** A write to a socket costs more than the command in it, so those of one turn of the event loop share one. */
class BatchingRedis extends Redis {
  override sendCommand(...command: Parameters<Redis["sendCommand"]>): unknown {
    const { stream } = this;
    if (this.status === "ready" && !stream.writableCorked) {
      stream.cork();
      setImmediate(() => stream.uncork());
    }
    return super.sendCommand(...command);
  }
}

export function connect(url: string, manner: typeof IMPATIENT | typeof PATIENT): Redis {
  const redis = new BatchingRedis(url, {
    ...manner,
    keepAlive: 5000,
    retryStrategy: (attempt) => Math.min(100 * attempt, 1000),
  });
  return redis.on("error", () => {});
}

/** One line for each loss and each recovery, not one for each attempt. */
export function logOutages(redis: Redis, role: "api" | "worker", log: Log): void {
  let isAway = false;
  redis.on("error", (error) => {
    if (!isAway) log("Redis is unreachable", { role, cause: messageOf(error) });
    isAway = true;
  });
  redis.on("ready", () => {
    if (isAway) log("Redis is back", { role });
    isAway = false;
  });
}
