// A job's record in Redis: one hash, apart from BullMQ's keys. BullMQ may run a job twice, but the hash
// takes only the first result, which is what makes it exactly one. Every step here is safe to repeat.
import type { Redis } from "ioredis";
import { type Answer, readStored, resultOf, type StoredJob, type StoredResult } from "../format.js";
import { describeJob, endingOf, type Job, type Notice } from "../jobs.js";

/** Workers listen for endings only. A request to hand in the best model comes that way too. */
export const CHANNELS = { endings: "stagesat:endings", activity: "stagesat:activity" } as const;
/** How long a record lasts if its API dies before the job is accepted. */
const SECONDS_ON_PROBATION = 3600;

const keyOf = (id: string): string => `stagesat:job:${id}`;

/** Each script starts with this, and so does nothing to a job that has ended or is gone. */
const IF_OPEN = `
  if redis.call("HEXISTS", KEYS[1], "job") == 0 or redis.call("HEXISTS", KEYS[1], "result") == 1 then
    return nil
  end`;

const CREATE = `
  redis.call("HSET", KEYS[1], "job", ARGV[1], "script", ARGV[2], "retention", ARGV[3])
  redis.call("EXPIRE", KEYS[1], ARGV[4])`;

const ACCEPT = `${IF_OPEN}
  redis.call("PERSIST", KEYS[1])`;

const START = `${IF_OPEN}
  if redis.call("HSETNX", KEYS[1], "startedAt", ARGV[1]) == 1 then redis.call("PUBLISH", ARGV[2], ARGV[3]) end
  return redis.call("HMGET", KEYS[1], "job", "script", "cancelling")`;

const MARK_OPTIMIZING = `${IF_OPEN}
  redis.call("HSET", KEYS[1], "optimizing", 1)`;

/** It deletes first, as FINISH does. */
const BEGIN_CANCELLING = `${IF_OPEN}
  if redis.call("HDEL", KEYS[1], "optimizing") == 1 then redis.call("HSET", KEYS[1], "cancelling", 1) end
  if redis.call("HEXISTS", KEYS[1], "cancelling") == 0 then return nil end
  redis.call("PUBLISH", ARGV[1], ARGV[2])
  return redis.call("HGET", KEYS[1], "job")`;

const REPORT = `${IF_OPEN}
  redis.call("HSETNX", KEYS[1], "run:" .. ARGV[1], ARGV[2])
  local answers = {}
  for run = 1, tonumber(ARGV[3]) do
    answers[run] = redis.call("HGET", KEYS[1], "run:" .. (run - 1))
    if not answers[run] then return nil end
  end
  return answers`;

/** It deletes first: a full Redis lets a script go on once it has written, so a job can end even then. */
const FINISH = `${IF_OPEN}
  for _, field in ipairs(redis.call("HKEYS", KEYS[1])) do
    if field == "script" or string.sub(field, 1, 4) == "run:" then redis.call("HDEL", KEYS[1], field) end
  end
  redis.call("HSET", KEYS[1], "result", ARGV[1])
  redis.call("EXPIRE", KEYS[1], redis.call("HGET", KEYS[1], "retention"))
  redis.call("PUBLISH", ARGV[2], ARGV[3])
  return redis.call("HGET", KEYS[1], "job")`;

function answerIn(text: string): Answer {
  const { results, output, error, seed } = readStored<StoredResult>(text);
  return { results, output, error, seed };
}

export class Records {
  readonly #redis: Redis;

  constructor(redis: Redis) {
    this.#redis = redis;
  }

  /** The record expires unless it is then accepted. */
  async create(job: StoredJob, script: string, retention: number): Promise<void> {
    await this.#call(CREATE, job.id, JSON.stringify(job), script, Math.ceil(retention), SECONDS_ON_PROBATION);
  }

  async accept(id: string): Promise<void> {
    await this.#call(ACCEPT, id);
  }

  async read(id: string): Promise<Job | undefined> {
    const [job, startedAt, result] = await this.#redis.hmget(keyOf(id), "job", "startedAt", "result");
    if (!job) return undefined;
    const ended = result ? readStored<StoredResult>(result) : undefined;
    return describeJob(readStored(job), startedAt ?? undefined, ended);
  }

  async isOpen(id: string): Promise<boolean> {
    return (await this.#call(`${IF_OPEN} return 1`, id)) !== null;
  }

  /** Marks a job as running, and returns its stored form, its script and whether it is being cancelled, unless it has ended. */
  start(id: string): Promise<[job: string, script: string, cancelling: string | null] | null> {
    const notice: Notice = { id };
    return this.#call(START, id, new Date().toISOString(), CHANNELS.activity, JSON.stringify(notice));
  }

  /** Keeps the answer of a run that fell short. Returns those of all the runs, once they are all in. */
  async report(id: string, run: number, runs: number, answer: Answer): Promise<Answer[] | undefined> {
    const all = await this.#call<string[]>(REPORT, id, run, JSON.stringify(resultOf(answer)), runs);
    return all?.map(answerIn);
  }

  /** The answers that are in so far. */
  async reported(id: string, runs: number): Promise<Answer[]> {
    const texts = await this.#redis.hmget(
      keyOf(id),
      ...Array.from({ length: runs }, (_, run) => `run:${run}`),
    );
    return texts.flatMap((text) => (text ? answerIn(text) : []));
  }

  /** Says that a run has a model which a cancellation should wait for. */
  async markOptimizing(id: string): Promise<void> {
    await this.#call(MARK_OPTIMIZING, id);
  }

  /** If the job is optimizing, asks its runs to stop and hand in what they have, and returns its stored form. */
  beginCancelling(id: string): Promise<string | null> {
    const notice: Notice = { id };
    return this.#call(BEGIN_CANCELLING, id, CHANNELS.endings, JSON.stringify(notice));
  }

  async isCancelling(id: string): Promise<boolean> {
    return (await this.#redis.hexists(keyOf(id), "cancelling")) === 1;
  }

  /** Returns the job's stored form if this call was the one to end it. */
  finish(id: string, answer: Answer): Promise<string | null> {
    const result = resultOf(answer);
    const notice: Notice = { id, ending: endingOf(result) };
    return this.#call(FINISH, id, JSON.stringify(result), CHANNELS.endings, JSON.stringify(notice));
  }

  async remove(id: string): Promise<void> {
    await this.#redis.del(keyOf(id));
  }

  #call<Reply>(script: string, id: string, ...values: (string | number)[]): Promise<Reply | null> {
    return this.#redis.eval(script, 1, keyOf(id), ...values) as Promise<Reply | null>;
  }
}
