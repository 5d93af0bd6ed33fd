// Runs are solved in processes: one that dies fails alone, and none outlives the server.
import { afterEach, describe, expect, test } from "vitest";
import { childrenOf, HAS_PROC, isAlive } from "./processes.js";
import { EASY, ENDLESS, eventually, HOPELESS, startServer, stopAll } from "./server.js";

afterEach(stopAll);

const MISBEHAVE = { NODE_OPTIONS: `--import=${new URL("./fixtures/misbehave.mjs", import.meta.url)}` };
const startFaulty = (...flags) => startServer(flags, MISBEHAVE);
const doing = (fault) => `${EASY}; misbehave: ${fault}\n`;

const expectToSolve = async (server) =>
  expect((await server.solve(EASY)).body.results).toMatchObject([{ verdict: "sat" }]);

describe("--max-memory", () => {
  test("covers the heap, WebAssembly and threads, and fails only the job that passes it", async () => {
    const server = await startFaulty("--workers", 2, "--max-memory", 64);
    const neighbour = await server.submit(ENDLESS);
    for (const fault of ["heap", "array", "WebAssembly", "thread"]) {
      const [greedy, next] = [await server.submit(doing(fault)), await server.submit(EASY)];
      expect(await server.ended(greedy), fault).toMatchObject({
        state: "failed",
        error: { code: "memory-limit", message: "the script needs more than 64 MB of memory (--max-memory)" },
        results: [{ verdict: "sat" }],
      });
      expect((await server.ended(next)).state).toBe("done");
    }
    expect((await server.read(neighbour)).state).toBe("running");
    expect(server.stderr).toBe("");
  });

  test("stops a script that is simply too large", async () => {
    const server = await startServer(["--max-memory", 32]);
    const many = Array.from(
      { length: 150_000 },
      (_, i) => `(declare-const x${i} Float64) (assert (fp.isNormal x${i}))`,
    );
    const { status, body } = await server.solve(`${many.join("\n")} (check-sat)`);
    expect([status, body.error.code]).toEqual([413, "memory-limit"]);
    await expectToSolve(server);
  });

  test("at its least leaves room for the warm-up and for small queries", async () => {
    await expectToSolve(await startServer(["--max-memory", 32, "--warm-up", 50]));
  });

  test.runIf(HAS_PROC)(
    "charges no run for what others left, and replaces a process that keeps much",
    async () => {
      const server = await startFaulty("--max-memory", 128);
      const [first] = childrenOf(server);
      for (let run = 0; run < 4; run++) expect((await server.solve(doing("leak"))).status).toBe(200);
      await eventually(() => expect(isAlive(first)).toBe(false));
    },
  );
});

test("a run may search on several threads", async () => {
  const server = await startServer(["--max-threads", 2]);
  const options = { threads: 2, starts: 4, without: ["proof", "long-run"] };
  expect((await server.solve({ script: HOPELESS, options })).body.results).toMatchObject([
    { verdict: "unsat-guess" },
  ]);
});

test("--max-time kills a run that cannot be interrupted, and keeps its earlier results, however large", async () => {
  const server = await startFaulty("--max-time", 2);
  const text = "é\u2028".repeat(200_000);
  const { body } = await server.solve(`(echo "${text}") ${doing("block")}`);
  expect(body).toMatchObject({ error: { code: "time-limit" }, results: [{ verdict: "sat" }] });
  expect(body.output.includes(text)).toBe(true);
  await expectToSolve(server);
});

test("a cancellation frees such a run's worker too", async () => {
  const server = await startFaulty();
  const id = await server.submit(doing("block"));
  await server.started(id);
  expect((await server.call("GET", "/healthz")).status).toBe(200);
  expect((await server.cancel(id)).body.state).toBe("cancelled");
  await expectToSolve(server);
});

test("a process that ends by itself fails its run, which keeps its results", async () => {
  const server = await startFaulty();
  expect(await server.solve(doing("exit"))).toMatchObject({
    status: 500,
    body: { error: { code: "internal", message: "the solver process ended with status 7" }, results: [{}] },
  });
  await expectToSolve(server);
});

describe.runIf(HAS_PROC)("a solver process", () => {
  const untilSearching = async (server, id) => {
    const { events } = await server.follow(id);
    await eventually(() => expect(events.at(-1).event).toBe("progress"));
  };

  test("that is killed fails only its run, or none if it was idle", async () => {
    const server = await startServer();
    const id = await server.submit(ENDLESS);
    await untilSearching(server, id);
    process.kill(childrenOf(server)[0], "SIGKILL");
    expect((await server.ended(id)).error.message).toBe("the solver process was killed by SIGKILL");
    await expectToSolve(server);

    process.kill(childrenOf(server)[0], "SIGKILL");
    await eventually(() => expect(server.stderr).toContain("an idle solver process died"));
    await expectToSolve(server);
  });

  test("finishes its run when a signal goes to the whole server, as Ctrl-C does", async () => {
    const server = await startServer();
    const waiting = server.solve({ script: HOPELESS, options: { timeout: 2 } });
    await eventually(async () => expect(await server.metric('stagesat_runs{state="running"}')).toBe(1));
    for (const pid of [...childrenOf(server), server.pid]) process.kill(pid, "SIGINT");
    expect((await waiting).body).toMatchObject({ results: [{ verdict: "timeout" }] });
    expect(await server.closed).toBe(0);
  });

  test.each(["SIGTERM", "SIGKILL"])(
    "ends with a server that gets %s, be it idle, busy or stuck",
    async (signal) => {
      const server = await startFaulty("--workers", 3, "--drain", 0);
      await server.submit(doing("block"));
      await untilSearching(server, await server.submit(ENDLESS));
      const children = childrenOf(server);
      expect(children).toHaveLength(3);
      await server.stop(signal);
      await eventually(() => expect(children.filter(isAlive)).toEqual([]));
    },
  );
});
