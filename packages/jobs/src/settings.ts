// Each setting has the name and the unit of the server's flag, which is also how errors refer to it.

export const MEGABYTE = 2 ** 20;

/** Is told of faults and outages. */
export type Log = (message: string, details?: Readonly<Record<string, unknown>>) => void;

export interface PoolSettings {
  /** Runs at a time, each in a process of its own. */
  readonly workers: number;
  /** Queries that each process practises on at start. */
  readonly "warm-up": number;
  /** The megabytes that a run may add to its process. */
  readonly "max-memory": number;
  readonly log: Log;
}

export interface WorkerSettings extends PoolSettings {
  /** A `redis://` or `rediss://` URL. */
  readonly redis: string;
  /** The seconds of silence after which a worker counts as lost. */
  readonly lease: number;
}

export interface StoreSettings extends Omit<WorkerSettings, "redis"> {
  /** Without it, jobs are kept in memory. With it, `workers` may be 0. */
  readonly redis?: string;
  /** The seconds for which a finished job is kept. */
  readonly retention: number;
  /** The runs that may wait for a worker. */
  readonly "max-queue": number;
  /** In memory, the megabytes for the scripts of unfinished jobs, and as many again for finished jobs. */
  readonly "max-stored": number;
}
