// Takes runs from BullMQ, solves them in this process's pool, and writes their answers to the records.
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { Ajv } from "ajv";
import { type Job as QueuedRun, Worker } from "bullmq";
import type { Redis } from "ioredis";
import { failureOf, messageOf, Refusal } from "../failure.js";
import { type Answer, CANCELLED, cutShort, noAnswer, readStored, type StoredJob } from "../format.js";
import type { JobProgress } from "../jobs.js";
import { optionsSchema } from "../options.js";
import { bestOf, isFinal, runsOf, taskOf } from "../seeds.js";
import type { Log, WorkerSettings } from "../settings.js";
import type { SolverPool } from "../solving/pool.js";
import { connect, logOutages, PATIENT, QUEUE, type RunData } from "./connection.js";
import { publishProgress, subscribe } from "./notices.js";
import { Records } from "./records.js";
import { isOutOfMemory, probeWrites } from "./room.js";

/** A script that kills the process that runs it must not go round the workers for ever. */
const MOST_WORKERS_LOST = 5;
const POLL_MILLISECONDS = 1000;
/** After the drain's deadline, how long runs have to go back to the queue. Their leases expire otherwise. */
const HAND_BACK_MILLISECONDS = 3000;

const areKnown = new Ajv({ validateSchema: false }).compile(optionsSchema());

/** A newer API may offer options that this release lacks, and Redis may have other writers. */
function runnableJob(text: string): StoredJob {
  const job = readStored<StoredJob>(text);
  const [problem] = areKnown(job.options) ? [] : (areKnown.errors ?? []);
  if (!problem) return job;
  const path = [...problem.instancePath.split("/"), problem.params.additionalProperty];
  const place = ["options", ...path.filter(Boolean)].join(".");
  throw new Refusal("bad-request", `the worker that took this job does not accept its ${place}`);
}

export class RedisWorker {
  readonly #pool: SolverPool;
  readonly #redis: Redis;
  readonly #records: Records;
  readonly #worker: Worker<RunData>;
  /** How to stop each active run, and the id of its job. */
  readonly #active = new Map<AbortController, string>();
  #isHandingBack = false;
  #isWaitingForRoom = false;

  constructor(pool: SolverPool, settings: WorkerSettings) {
    const { redis: url, log } = settings;
    const lease = Math.round(1000 * settings.lease);
    this.#pool = pool;
    this.#redis = connect(url, PATIENT);
    this.#records = new Records(this.#redis);
    logOutages(this.#redis, "worker", log);
    void subscribe(url, ["endings"], ({ id }) => this.#stopRunsOf(id));
    setInterval(() => this.#stopEndedRuns(), POLL_MILLISECONDS).unref();
    this.#worker = new Worker(QUEUE.name, (queued: QueuedRun<RunData>) => this.#process(queued), {
      prefix: QUEUE.prefix,
      connection: this.#redis,
      concurrency: settings.workers,
      lockDuration: lease,
      lockRenewTime: Math.round(lease / 3),
      stalledInterval: Math.round(lease / 2),
      // BullMQ would drop the run with no result, so the limit on lost workers is ours to keep.
      maxStalledCount: 2 ** 31,
      runRetryDelay: POLL_MILLISECONDS,
    });
    this.#worker.on("error", (error) => {
      if (isOutOfMemory(error)) void this.#waitForRoom(log);
      const isOutage = this.#isWaitingForRoom || this.#redis.status !== "ready" || "syscall" in error;
      if (!isOutage) log("the queue reported an error", { cause: messageOf(error) });
    });
  }

  async drain(deadline: AbortSignal): Promise<void> {
    const closed = this.#worker.close();
    if (!deadline.aborted) await Promise.race([closed, once(deadline, "abort"), this.#idleWithoutRedis()]);
    this.#isHandingBack = true;
    for (const stop of this.#active.keys()) stop.abort();
    await Promise.race([closed, sleep(HAND_BACK_MILLISECONDS)]);
    await this.#pool.close();
  }

  /** BullMQ cannot close while Redis is away, but then a worker with no run has nothing to wait for. */
  async #idleWithoutRedis(): Promise<void> {
    while (this.#active.size > 0 || this.#redis.status === "ready") await sleep(POLL_MILLISECONDS);
  }

  /** BullMQ would ask a full Redis for a run again and again, with no pause. Runs in hand go on. */
  async #waitForRoom(log: Log): Promise<void> {
    if (this.#isWaitingForRoom) return;
    this.#isWaitingForRoom = true;
    log("Redis is full (maxmemory)", { role: "worker" });
    await this.#worker.pause(true);
    const isWritable = (): Promise<boolean> =>
      probeWrites(this.#redis).then(
        () => true,
        () => false,
      );
    do await sleep(POLL_MILLISECONDS);
    while (!(await isWritable()));
    log("Redis has room again", { role: "worker" });
    this.#isWaitingForRoom = false;
    if (!this.#worker.closing) await this.#worker.resume();
  }

  #stopRunsOf(id: string): void {
    for (const [stop, jobId] of this.#active) if (jobId === id) stop.abort();
  }

  /** Makes up for notices that were lost. */
  #stopEndedRuns(): void {
    if (this.#redis.status !== "ready") return;
    for (const id of new Set(this.#active.values())) {
      this.#records.isOpen(id).then(
        (isOpen) => isOpen || this.#stopRunsOf(id),
        () => {},
      );
    }
  }

  async #process(queued: QueuedRun<RunData>): Promise<void> {
    const { id } = queued.data;
    const stop = new AbortController();
    this.#active.set(stop, id);
    try {
      const stored = await this.#records.start(id);
      const answer = stored && (await this.#answer(queued, ...stored, stop.signal));
      if (answer) await this.#records.finish(id, answer);
      else if (this.#isHandingBack) throw new Error("the worker stopped, and handed this run back");
    } finally {
      this.#active.delete(stop);
    }
  }

  /** The answer of the whole job, if this run settles it. */
  async #answer(
    { data: { id, run }, stalledCounter }: QueuedRun<RunData>,
    text: string,
    script: string,
    cancelling: string | null,
    signal: AbortSignal,
  ): Promise<Answer | undefined> {
    let job: StoredJob;
    try {
      job = runnableJob(text);
    } catch (error) {
      return noAnswer(failureOf(error));
    }
    let isOptimizing = false;
    const onProgress = (progress: JobProgress): void => {
      // Without the mark, a cancellation merely discards the work.
      if (progress.objective && !isOptimizing) this.#records.markOptimizing(id).catch(() => {});
      isOptimizing ||= progress.objective !== undefined;
      publishProgress(this.#redis, { id, progress });
    };
    const reached = cancelling
      ? CANCELLED
      : stalledCounter >= MOST_WORKERS_LOST
        ? noAnswer({
            code: "internal",
            message: `${stalledCounter} workers were lost while running this job`,
          })
        : await this.#pool.run(taskOf(job, script, run), signal, onProgress);
    if (signal.aborted && !(await this.#records.isCancelling(id))) return undefined;
    const answer = signal.aborted ? cutShort(reached) : reached;
    if (isFinal(answer) || runsOf(job) === 1) return answer;
    const answers = await this.#records.report(id, run, runsOf(job), answer);
    return answers && bestOf(answers);
  }
}
