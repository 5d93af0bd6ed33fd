// What the API promises on either store.
import Value from "typebox/value";
import { beforeAll, describe, expect, test } from "vitest";
import { REDIS, startRedis } from "./redis.js";
import {
  CROSSED,
  EASY,
  ENDLESS,
  eventually,
  HOPELESS,
  NESTED,
  numbered,
  type Server,
  STRINGS,
  startServer,
  UNPROVABLE,
} from "./server.js";

for (const store of ["memory", "Redis"]) {
  describe.skipIf(store === "Redis" && !REDIS)(`with jobs in ${store}`, () => {
    const storeFlags = async () => (store === "Redis" ? (await startRedis()).flags : []);
    let server: Server;
    const runs = async () => [
      await server.metric('stagesat_runs{state="running"}'),
      await server.metric('stagesat_runs{state="queued"}'),
    ];
    const untilRuns = (running, queued) =>
      eventually(async () => expect(await runs()).toEqual([running, queued]));
    beforeAll(async () => {
      server = await startServer([...(await storeFlags()), "--workers", 2, "--max-queue", 20]);
    });

    test("solves a script, with one result for each check-sat", async () => {
      const { status, body } = await server.solve(`(push)${EASY}(get-value (x))(pop)\n${CROSSED}`);
      expect(status).toBe(200);
      expect(body.results).toMatchObject([
        { verdict: "sat", model: { x: { value: 1.5, decimal: "1.5", hex: "0x1.8p+0", bits: "0x3fc00000" } } },
        { verdict: "unsat", core: [{ line: 6 }, { line: 7 }] },
      ]);
      expect(body.output).toMatch(/^sat\n\(\(x \(fp #b0 .*\)\)\)\nunsat\n$/);
    });

    test("takes options from JSON or from the query", async () => {
      const inJson = await server.solve({ script: HOPELESS, options: { starts: 1, explain: true } });
      const inQuery = await server.call("POST", "/v1/solve?starts=1&explain=true", HOPELESS);
      for (const { body } of [inJson, inQuery])
        expect(body.results).toMatchObject([{ verdict: "unsat-guess", violated: [{ line: 2 }] }]);
      const timed = await server.call("POST", "/v1/solve?timeout=0.05&without=s1,s3", HOPELESS);
      expect(timed.body.results[0].verdict).toBe("timeout");
    });

    test("bad input gets its line, column and cause, and keeps the results before it", async () => {
      const script = `${EASY}(assert (fp.lt x oops))`;
      const error = { code: "bad-input", line: 4, column: 18, message: expect.stringContaining("oops") };
      const expected = { error, results: [{ verdict: "sat" }] };
      expect(await server.solve(script)).toMatchObject({ status: 400, body: expected });
      expect(await server.ended(await server.submit(script))).toMatchObject({ state: "failed", ...expected });
    });

    test("gives each of many clients its own answer", async () => {
      const client = async (first) => {
        for (let n = first; n < first + 10; n++)
          expect((await server.solve(numbered(n))).body.results[0].model.x.value).toBe(n);
      };
      await Promise.all(Array.from({ length: 10 }, (_, i) => client(1 + 10 * i)));
    });

    test("a job is submitted and read, and cancelling it afterwards changes nothing", async () => {
      const { status, headers, body } = await server.call("POST", "/v1/jobs", EASY);
      expect([status, headers.location, body.state]).toEqual([202, `/v1/jobs/${body.id}`, "queued"]);
      const job = await server.ended(body.id);
      expect(job).toMatchObject({
        version: 1,
        state: "done",
        results: [{ verdict: "sat" }],
        output: "sat\n",
      });
      expect((await server.cancel(body.id)).body).toEqual(job);
      const { events, closed } = await server.follow(body.id);
      await closed;
      expect(events).toEqual([{ event: "job", ...job }]);
    });

    test("an unknown job is not found", async () => {
      for (const [method, rest] of [
        ["GET", ""],
        ["DELETE", ""],
        ["GET", "/events"],
      ]) {
        const { status, body } = await server.call(method, `/v1/jobs/nothing${rest}`);
        expect([status, body.error.code]).toEqual([404, "not-found"]);
      }
    });

    test("progress streams until a cancellation, which frees the worker", async () => {
      const id = await server.submit(ENDLESS);
      const { events, closed } = await server.follow(id);
      await eventually(() => expect(events.some(({ score }) => score > 0)).toBe(true));
      expect(events.at(-1)).toMatchObject({
        event: "progress",
        check: 0,
        stage: expect.stringMatching(/^s[123]$/),
      });
      expect((await server.call("GET", "/healthz")).body.status).toBe("ok");
      expect((await server.cancel(id)).body.state).toBe("cancelled");
      await closed;
      const states = events.filter(({ event }) => event === "job").map(({ state }) => state);
      expect(states.slice(-2)).toEqual(["running", "cancelled"]);
      await untilRuns(0, 0);
    });

    test("objectives come with the model", async () => {
      const { body } = await server.solve(`(declare-const b (_ BitVec 8)) (declare-const x Float32)
        (assert (fp.isZero x)) (maximize b :signed) (minimize x :id least) (check-sat)`);
      expect(body.results[0].objectives).toEqual([
        { value: "127", bound: "127", optimal: true },
        { value: "-0", bound: "-0", optimal: true },
      ]);
      expect(body.results[0].goals[1]).toMatchObject({
        direction: "minimize",
        name: "least",
        line: 2,
        text: "x",
      });
    });

    test.each([1, 3])(
      "a job with %i seeds that is cancelled while it optimizes keeps its best model",
      async (seeds) => {
        const id = await server.submit({ script: UNPROVABLE, options: { ...ENDLESS.options, seeds } });
        const { events, closed } = await server.follow(id);
        await eventually(() => expect(events.some(({ objective }) => objective?.index === 0)).toBe(true));
        const { body } = await server.cancel(id);
        expect(body).toMatchObject({
          version: 1,
          state: "cancelled",
          error: { code: "cancelled" },
          results: [{ verdict: "sat", model: { x: {} }, objectives: [{ optimal: false }] }],
        });
        await closed;
        expect(events.at(-1)).toEqual({ event: "job", ...body });
        await untilRuns(0, 0);
      },
    );

    test("a client that hangs up frees its worker", async () => {
      const hangUp = new AbortController();
      const request = server.solve(ENDLESS, { signal: hangUp.signal });
      await untilRuns(1, 0);
      hangUp.abort();
      await expect(request).rejects.toThrow("aborted");
      await untilRuns(0, 0);
    });

    test("a full queue answers 429, and a cancellation makes room", async () => {
      const ids = [await server.submit(ENDLESS), await server.submit(ENDLESS)];
      await untilRuns(2, 0);
      const burst = await Promise.all(
        Array.from({ length: 30 }, () => server.call("POST", "/v1/jobs", EASY)),
      );
      const accepted = burst.filter(({ status }) => status === 202).map(({ body }) => body.id);
      expect(accepted.length).toBeLessThanOrEqual(20);
      while (accepted.length < 20) accepted.push(await server.submit(EASY));
      const { status, headers, body } = await server.solve(EASY);
      expect([status, headers["retry-after"], body.error.code]).toEqual([429, "1", "queue-full"]);
      expect(body.error.message).toContain("at most 20");

      expect((await server.cancel(accepted.pop())).body).not.toHaveProperty("startedAt");
      accepted.push(await server.submit(EASY));
      for (const id of ids) await server.cancel(id);
      for (const id of accepted) expect((await server.ended(id)).state).toBe("done");
    });

    test("seeds race side by side, each with its own seed", async () => {
      const id = await server.submit({
        script: HOPELESS,
        options: { ...ENDLESS.options, seed: 7, seeds: 3 },
      });
      const { events } = await server.follow(id);
      const seeds = () => new Set(events.filter(({ event }) => event === "progress").map(({ seed }) => seed));
      await eventually(() => expect(seeds()).toEqual(new Set([7, 8])));
      await untilRuns(2, 1);
      await server.cancel(id);
      await untilRuns(0, 0);
    });

    test("the first seed with a verdict wins, and stops the rest", async () => {
      const blocker = await server.submit(ENDLESS);
      await server.started(blocker);
      const { body } = await server.solve({ script: EASY, options: { seed: 40, seeds: 16 } });
      expect(body).toMatchObject({ seed: 40, results: [{ verdict: "sat" }] });
      await untilRuns(1, 0);
      await server.cancel(blocker);
    });

    test("when no seed has a verdict, the least score is the answer", async () => {
      const script = `(declare-const x Float64) (declare-const y Float64)
        (assert (fp.eq (fp.fma RNE x y (fp.rem x y)) ((_ to_fp 11 53) RNE 12345.678))) ${HOPELESS.split("\n")[1]}
        (check-sat)`;
      const options = { starts: 1, budgets: { s1: 0, s2: 2, s3: 0 }, without: ["long-run"] };
      const scores = [];
      for (const seed of [0, 1, 2, 3])
        scores.push((await server.solve({ script, options: { ...options, seed } })).body.results[0].score);
      expect(new Set(scores).size).toBeGreaterThan(1);
      const { body } = await server.solve({ script, options: { ...options, seeds: 4 } });
      expect([body.results[0].score, scores[body.seed]]).toEqual([Math.min(...scores), Math.min(...scores)]);
    });

    test("counts verdicts and requests", async () => {
      const names = [
        'stagesat_verdicts_total{verdict="unsat"}',
        'stagesat_http_request_duration_seconds_count{method="POST",route="/v1/solve",status="200"}',
      ];
      const counts = () => Promise.all(names.map(server.metric));
      const before = await counts();
      await server.solve(CROSSED);
      await eventually(async () => expect(await counts()).toEqual(before.map((count) => count + 1)));
      expect(await server.metric("process_resident_memory_bytes")).toBeGreaterThan(0);
    });

    test("answers have the shapes that the OpenAPI document gives", async () => {
      const { paths, components } = (await server.call("GET", "/openapi.json")).body;
      const id = await server.submit(EASY);
      await server.ended(id);
      const unknown = { script: HOPELESS, options: { starts: 1, explain: true } };
      const cases = [
        ...[EASY, CROSSED, NESTED, STRINGS, unknown, "(oops)"].map((body) => ["post", "/v1/solve", body]),
        ["post", "/v1/jobs", EASY],
        ["get", "/v1/jobs/{id}"],
        ["get", "/healthz"],
      ];
      for (const [method, path, sent] of cases) {
        const { status, body } = await server.call(method, path.replace("{id}", id), sent);
        const { schema } = paths[path][method].responses[status].content["application/json"];
        expect(Value.Errors({ ...schema, components }, body)).toEqual([]);
        expect(Value.Check(schema, {})).toBe(false);
      }
    });

    test("a job keeps the parts of its values, and its unused assertions", async () => {
      const id = await server.submit(`${NESTED}\n${STRINGS}`);
      const [{ model }, { unused }] = (await server.ended(id)).results;
      expect(model.a).toMatchObject({
        entries: [{ indices: [{ value: "2" }], element: { fields: { px: { value: 1.5 } } } }],
        otherwise: { value: "nowhere" },
      });
      expect(unused).toMatchObject([{ reason: expect.stringContaining("strings") }]);
      const { components } = (await server.call("GET", "/openapi.json")).body;
      const schema = { ...components.schemas.Value, components };
      expect(Value.Check(schema, model.a)).toBe(true);
      expect(Value.Check(schema, { ...model.a, otherwise: {} })).toBe(false);
    });

    test("a finished job is dropped after its retention, and an open one is not", async () => {
      const brief = await startServer([...(await storeFlags()), "--workers", 2, "--retention", 1]);
      const [open, finished] = [await brief.submit(ENDLESS), await brief.submit(EASY)];
      await eventually(async () => expect((await brief.read(finished)).error?.code).toBe("not-found"));
      expect((await brief.read(open)).state).toBe("running");
      await brief.stop("SIGKILL");
    });
  });
}
