// Jobs that are stored in format 1 must stay readable, so the fixture never changes.
import { randomUUID } from "node:crypto";
import { Queue } from "bullmq";
import { Redis } from "ioredis";
import { beforeAll, describe, expect, test } from "vitest";
import fixture from "./fixtures/format-1.json";
import { REDIS, startRedis } from "./redis.js";
import { EASY, eventually, type Server, startServer } from "./server.js";

describe.skipIf(!REDIS)("the stored format (needs Redis)", () => {
  let redis: Awaited<ReturnType<typeof startRedis>>;
  let server: Server;
  beforeAll(async () => {
    redis = await startRedis();
    server = await startServer(redis.flags);
  });

  /** Writes a record, and queues the first run of one that has a script. */
  async function store(record) {
    const { id } = record.job;
    const fields = Object.entries(record).map(([name, value]) => [
      name,
      typeof value === "object" ? JSON.stringify(value) : value,
    ]);
    const connection = new Redis(redis.url);
    await connection.hset(`stagesat:job:${id}`, ...fields.flat());
    const queue = new Queue("runs", { prefix: "stagesat", connection });
    await queue.waitUntilReady();
    if (record.script) await queue.add("run", { id, run: 0 }, { jobId: `${id}-0` });
    await queue.close();
    await connection.quit();
    return id;
  }
  const changed = (record, job) => ({ ...record, job: { ...record.job, id: randomUUID(), ...job } });
  const field = async (id, name) => JSON.parse(await redis.call("HGET", `stagesat:job:${id}`, name));

  test("a waiting job of version 1 is solved", async () => {
    const job = await server.ended(await store(fixture.waiting));
    expect(job).toMatchObject({ state: "done", seed: 3, results: [{ model: { x: { value: 1.5 } } }] });
  });

  test("a result of version 1 is read", async () => {
    const { job, startedAt, result } = fixture.finished;
    const { id, submittedAt } = job;
    expect(await server.read(await store(fixture.finished))).toEqual({
      id,
      submittedAt,
      startedAt,
      ...result,
    });
  });

  test("what is written has the fixture's fields, drops the script, and expires", async () => {
    const { id } = await server.ended(await server.submit(`${EASY}(oops)`));
    const keysOf = (value) => Object.keys(value).sort();
    expect((await redis.call("HKEYS", `stagesat:job:${id}`)).sort()).toEqual(keysOf(fixture.finished));
    expect(await field(id, "job")).toEqual({ ...fixture.finished.job, id, submittedAt: expect.any(String) });
    expect(keysOf(await field(id, "result"))).toEqual(keysOf(fixture.finished.result));
    expect(await redis.call("TTL", `stagesat:job:${id}`)).toBeGreaterThan(0);
  });

  test("a version from the future gets a clear error from the API and from a worker", async () => {
    const error = {
      code: "unsupported-version",
      message: expect.stringMatching(/version 2.*only version 1: upgrade/),
    };
    const result = { ...fixture.finished.result, version: 2 };
    const newerResult = await store({ ...changed(fixture.finished, {}), result });
    const newerJob = await store(changed(fixture.waiting, { version: 2 }));
    for (const id of [newerResult, newerJob])
      expect(await server.call("GET", `/v1/jobs/${id}`)).toMatchObject({ status: 501, body: { error } });
    await eventually(async () =>
      expect(await field(newerJob, "result")).toMatchObject({ state: "failed", error }),
    );
  });

  test("a worker checks stored options again", async () => {
    for (const options of [{ optimizers: { s2: "./mine.js" } }, { fallback: "z3" }]) {
      const { error } = await server.ended(await store(changed(fixture.waiting, { options })));
      expect(error).toEqual({
        code: "bad-request",
        message: expect.stringContaining(Object.keys(options)[0]),
      });
    }
  });
});
