// A job that passes a limit fails alone, and a signal lets jobs finish.
import { afterEach, describe, expect, test } from "vitest";
import { EASY, ENDLESS, eventually, HOPELESS, launch, SERVER, startServer, stopAll } from "./server.js";

afterEach(stopAll);

const expectToSolve = async (server) =>
  expect((await server.solve(EASY)).body.results).toMatchObject([{ verdict: "sat" }]);

describe("limits", () => {
  test("on the sizes of a body, an answer and the queue's scripts", async () => {
    const server = await startServer(["--max-body", 0.01, "--max-answer", 0.01, "--max-stored", 0.02]);
    const tooLarge = (flag) => ({
      status: 413,
      body: { error: { code: "too-large", message: expect.stringContaining(flag) } },
    });
    expect(await server.solve(" ".repeat(11_000))).toMatchObject(tooLarge("--max-body"));
    const many = await server.solve(EASY + "(check-sat)".repeat(100));
    expect(many).toMatchObject(tooLarge("--max-answer"));
    expect(many.body.results[0].verdict).toBe("sat");

    const padded = { ...ENDLESS, script: HOPELESS + " ".repeat(9000) };
    const ids = [await server.submit(padded), await server.submit(padded)];
    const { status, body } = await server.call("POST", "/v1/jobs", padded);
    expect([status, body.error.message]).toEqual([429, expect.stringContaining("--max-stored")]);
    for (const id of ids) await server.cancel(id);
    await server.submit(padded);
  });

  test("on time covers a whole script, however short each check-sat is", async () => {
    const server = await startServer(["--max-time", 1]);
    const { status, body } = await server.solve({
      script: HOPELESS + "(check-sat)".repeat(10_000),
      options: { timeout: 0.1 },
    });
    expect([status, body.error.code, body.results[0].verdict]).toEqual([400, "time-limit", "timeout"]);
    await expectToSolve(server);
  });
});

describe("SIGTERM", () => {
  const untilRunning = (server) =>
    eventually(async () => expect(await server.metric('stagesat_runs{state="running"}')).toBe(1));

  test("refuses new jobs, and finishes those in hand", async () => {
    const server = await startServer(["--drain", 170]);
    const blocker = await server.submit(ENDLESS);
    const waiting = server.solve(EASY);
    await eventually(async () => expect(await server.metric('stagesat_runs{state="queued"}')).toBe(1));
    const { events, closed } = await server.follow(await server.submit(EASY));

    server.signal("SIGTERM");
    await eventually(async () => expect((await server.call("GET", "/healthz")).status).toBe(503));
    expect((await server.solve(EASY)).body.error).toEqual({
      code: "unavailable",
      message: "the server is shutting down",
    });
    await server.cancel(blocker);
    expect((await waiting).body.results[0].verdict).toBe("sat");
    await closed;
    expect(events.at(-1).state).toBe("done");
    expect(await server.closed).toBe(0);
  });

  test("tells a client whose job outlasts the drain", async () => {
    const server = await startServer(["--drain", 0.1]);
    const waiting = server.solve(ENDLESS);
    await untilRunning(server);
    expect(await server.stop("SIGTERM")).toBe(0);
    expect(await waiting).toMatchObject({ status: 503, body: { error: { code: "unavailable" } } });
  });

  test.skipIf(process.platform === "win32")("reaches a server that is behind npm's shell", async () => {
    const env = { npm_package_name: "stagesat", npm_lifecycle_event: "serve" };
    const command = ["-c", '"$0" "$1" --port 0 --workers 1 --warm-up 1 && true', process.execPath, SERVER];
    const shell = await launch("sh", command, /listening/, env);
    // The shell's pipes stay open for as long as the server lives.
    await shell.stop("SIGTERM");
    expect(shell.stderr).toContain("draining");
  });

  test("ends the drain when it comes twice", async () => {
    const server = await startServer(["--drain", 1000]);
    await server.submit(ENDLESS);
    server.signal("SIGTERM");
    await eventually(() => expect(server.stderr).toContain("draining"));
    expect(await server.stop("SIGTERM")).toBe(0);
  });
});
