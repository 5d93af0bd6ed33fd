// Flags, bad requests, and who may call.
import { existsSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { OPTIMIZER_NAMES, OPTIONS } from "@stagesat/session";
import { beforeAll, describe, expect, test } from "vitest";
import { EASY, runServer, type Server, startServer } from "./server.js";

let server: Server;
beforeAll(async () => {
  server = await startServer(["--max-threads", 2, "--max-time", 60]);
});

describe("the command", () => {
  test("says that embedded jobs do not last, and lists its limits", () => {
    expect(server.stdout).toMatch(/http:\/\/127\.0\.0\.1:\d+\n.*do not outlive/);
    const { status, stdout } = runServer(["--help"]);
    expect(status).toBe(0);
    for (const limit of ["body", "time", "threads", "memory"]) expect(stdout).toContain(`--max-${limit} `);
    expect(stdout).toMatch(/--max-queue N .*429 \(default: 1000\)/);
  });

  test.each([
    [["--port", "http"], '--port must be a whole number from 0 to 65535, not "http"'],
    [["--prot", "1"], "Unknown option '--prot'"],
    [["work"], 'the only command is "worker"'],
    [["worker"], "a worker needs --redis"],
    [["worker", "--port", "1"], "--port is a flag of the API"],
    [["--redis", "localhost:6379"], "redis://"],
    [["--workers", "0"], "--workers 0 needs --redis"],
    [["--max-stored", "1"], "--max-stored must be at least twice"],
    [["--host", "0.0.0.0"], "set STAGESAT_TOKEN"],
  ])("refuses %j", (args, message) => {
    expect(runServer(args)).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
  });

  test("names a port that is taken", () => {
    const { port } = new URL(server.url);
    const { status, stderr } = runServer(["--port", port, "--workers", "1", "--warm-up", "1"]);
    expect([status, stderr]).toEqual([1, expect.stringContaining(`port ${port} of 127.0.0.1: it is in use`)]);
  });
});

describe("a request", () => {
  test("may have every option of the solver's table", async () => {
    const { requestBody, parameters } = (await server.call("GET", "/openapi.json")).body.paths["/v1/solve"]
      .post;
    const { properties } = requestBody.content["application/json"].schema.properties.options;
    expect(Object.keys(properties)).toEqual([...Object.keys(OPTIONS), "seeds"]);
    expect(properties.strategy.enum).toEqual(OPTIONS.strategy.choices);
    expect(properties.optimizers.properties.s2.enum).toEqual(OPTIMIZER_NAMES);
    expect(requestBody.content).toHaveProperty(["text/plain"]);
    expect(parameters).toContainEqual(expect.objectContaining({ in: "query", name: "timeout" }));
    const options = { strategy: "paper", threads: 2, optimizers: { s1: "powell" }, budgets: { s3: 10 } };
    expect((await server.solve({ script: EASY, options })).body.results[0].verdict).toBe("sat");
  });

  test.each([
    [{ timeout: 61 }, "options.timeout must be at most 60 (--max-time), not 61"],
    [{ threads: 3 }, "options.threads must be at most 2 (--max-threads), not 3"],
    [{ seeds: 17 }, "options.seeds must be at most 16 (--max-seeds), not 17"],
    [{ seed: -1 }, "options.seed must be at least 0, not -1"],
    [{ timeout: "5" }, 'options.timeout must be of type number, not "5"'],
    [{ strategy: "best" }, "options.strategy must be one of auto, "],
    [{ budgets: { s4: 1 } }, 'options.budgets cannot have "s4", only s1, s2, s3'],
    [{ optimizers: { s2: "./mine.js" } }, "options.optimizers.s2 must be one of powell, "],
    [
      { optimizers: { s2: { module: "powell" } } },
      "options.optimizers.s2 must be of type string, not an object",
    ],
    [{ fallback: "z3" }, 'options cannot have "fallback"'],
    [{ interactive: true }, 'options cannot have "interactive"'],
    [null, "options must be of type object, not null"],
  ])("with the options %j is refused", async (options, message) => {
    for (const path of ["/v1/solve", "/v1/jobs"]) {
      const { status, body } = await server.call("POST", path, { script: EASY, options });
      expect([status, body.error]).toEqual([
        400,
        { code: "bad-request", message: expect.stringContaining(message) },
      ]);
    }
  });

  test.each([
    ["?timeout=soon", EASY, 'not "soon"'],
    ["?seed=1.5", EASY, "must be of type integer, not 1.5"],
    ["?fallback=z3", EASY, 'cannot have "fallback"'],
    ["?__proto__=1", EASY, 'cannot have "__proto__"'],
    ["?optimizers=powell", EASY, "only in a JSON body"],
    ["", { script: EASY, timeout: 1 }, 'the body cannot have "timeout", only script, options'],
    ["", {}, 'the body needs "script"'],
    ["", [], "the body must be a script"],
    ["", undefined, "the body must be a script"],
  ])("to /v1/solve%s is refused (%#)", async (query, sent, message) => {
    const { status, body } = await server.call("POST", `/v1/solve${query}`, sent);
    expect([status, body.error.message]).toEqual([400, expect.stringContaining(message)]);
  });

  test("of another type, or to no route, gets an error of the same shape", async () => {
    const typed = (type, body = EASY) => server.solve(body, { headers: { "content-type": type } });
    expect((await typed("application/json")).body.error).toMatchObject({
      code: "bad-request",
      message: expect.stringContaining("JSON"),
    });
    expect(await typed("image/png")).toMatchObject({
      status: 415,
      body: { error: { code: "unsupported-media-type" } },
    });
    expect((await server.call("GET", "/v2")).body.error.code).toBe("not-found");
    expect((await server.call("GET", "/v1/jobs/%zz")).body.error.code).toBe("bad-request");
    expect((await typed("application/x-www-form-urlencoded")).status).toBe(200);
    expect((await typed("text/plain; charset=utf-16", Buffer.from(`\ufeff${EASY}`, "utf16le"))).status).toBe(
      200,
    );
  });

  test("that is too large gets its 413 even while the client is still sending", async () => {
    const response = await fetch(`${server.url}/v1/solve`, { method: "POST", body: " ".repeat(20_000_000) });
    expect([response.status, (await response.json()).error.code]).toEqual([413, "too-large"]);
  });

  test("to cancel may name a content type, though it has no body", async () => {
    const headers = { "content-type": "application/json" };
    const path = `/v1/jobs/${await server.submit(EASY)}`;
    expect((await server.call("DELETE", path, undefined, { headers })).status).toBe(200);
  });

  test("cannot name a file in its script", async () => {
    const path = join(tmpdir(), `stagesat-channel-${process.pid}`);
    for (const channel of ["regular", "diagnostic"]) {
      const { status, body } = await server.solve(`(set-option :${channel}-output-channel "${path}")${EASY}`);
      expect([status, body.error.code, existsSync(path)]).toEqual([400, "bad-input", false]);
    }
  });

  test("keeps its text out of headers, events, labels and the log", async () => {
    const text = "marker\n\nevent: job\ndata: <b>";
    const id = await server.submit(`(echo "${text}")`);
    const { events, closed } = await server.follow(id);
    await closed;
    expect(events.at(-1)).toMatchObject({ state: "done", output: expect.stringContaining(text) });
    const { headers } = await server.call("GET", "/marker");
    expect(headers).toMatchObject({
      "x-content-type-options": "nosniff",
      "content-type": expect.stringContaining("json"),
    });
    expect((await server.call("GET", "/metrics")).text + server.stderr).not.toContain("marker");
  });
});

describe("access", () => {
  test("with no token is for this machine's programs and the server's own page", async () => {
    const { host, port } = new URL(server.url);
    const statusWith = async (headers) => (await server.solve(EASY, { headers })).status;
    expect(await statusWith({ origin: `http://${host}` })).toBe(200);
    expect(await statusWith({ host: `localhost:${port}`, origin: `http://localhost:${port}` })).toBe(200);
    expect(await statusWith({ host: `[::1]:${port}` })).toBe(200);
    for (const origin of ["https://example.com", "null", "http://127.0.0.1:1"])
      expect(await statusWith({ origin })).toBe(403);
    for (const name of ["example.com", "127.0.0.1.example.com", "localhost.example.com"])
      expect(await statusWith({ host: `${name}:${port}`, origin: `http://${name}:${port}` })).toBe(403);
  });

  test("with a token needs it for all but the page, the health check and the API's description", async () => {
    const locked = await startServer([], { STAGESAT_TOKEN: "open-sesame" });
    const routes = [
      "POST /v1/solve",
      "POST /v1/jobs",
      "GET /v1/jobs/1",
      "DELETE /v1/jobs/1",
      "GET /v1/jobs/1/events",
    ];
    for (const route of [...routes, "GET /metrics"]) {
      const { status, headers } = await locked.call(...route.split(" "));
      expect([route, status, headers["www-authenticate"]]).toEqual([route, 401, "Bearer"]);
    }
    for (const path of [
      "/",
      "/page.js",
      "/page.css",
      "/icon.svg",
      "/licences.txt",
      "/healthz",
      "/openapi.json",
    ])
      expect((await locked.call("GET", path)).status).toBe(200);
    const withToken = (token) =>
      locked.solve(EASY, { headers: { authorization: `Bearer ${token}`, host: "solver.example.com" } });
    expect((await withToken("open-barley")).body.error.message).toBe("the token is wrong");
    expect((await withToken("open-sesame")).status).toBe(200);
  });
});
