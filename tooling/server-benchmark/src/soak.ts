// Many requests at once: is each answered rightly, does memory level off, and does /healthz keep answering?
import { setTimeout as sleep } from "node:timers/promises";
import { inParallel, quantile, type Server, verdictsIn } from "./harness.js";
import type { Workload } from "./throughput.js";

const IN_FLIGHT = 50;
const MEMORY_SAMPLES = 10;
const MILLISECONDS_BETWEEN_HEALTH_CHECKS = 100;

/** Prints what it finds. True if no request or health check went wrong. */
export async function soak(
  server: Server,
  { scripts, timeout }: Workload,
  verdicts: readonly string[],
  requests: number,
): Promise<boolean> {
  let isOver = false;
  const health = { milliseconds: [] as number[], failed: 0 };
  const checkHealth = async (): Promise<void> => {
    while (!isOver) {
      const sent = performance.now();
      const reply = await server.call("/healthz").catch(() => undefined);
      health.milliseconds.push(performance.now() - sent);
      if (reply?.status !== 200) health.failed++;
      await sleep(MILLISECONDS_BETWEEN_HEALTH_CHECKS);
    }
  };
  const checking = checkHealth();

  const memory: number[] = [];
  let [lost, wrong] = [0, 0];
  const seconds = await inParallel(requests, IN_FLIGHT, async (i) => {
    // The echo shows that a reply is to this very request, and not to another with the same verdict.
    const mark = `request ${i};`;
    const script = `(echo "${mark}")\n${scripts[i % scripts.length]}`;
    const reply = await server.call(`/v1/solve?timeout=${timeout}`, script).catch(() => undefined);
    if (!reply || reply.status >= 429) lost++;
    else if (verdictsIn(reply) !== verdicts[i % scripts.length] || !reply.body.includes(mark)) wrong++;
    if ((i + 1) % Math.ceil(requests / MEMORY_SAMPLES) === 0) memory.push(await server.residentMegabytes());
  });
  isOver = true;
  await checking;

  const [median, worst] = [0.5, 1].map((fraction) => quantile(health.milliseconds, fraction).toFixed(1));
  console.log(`
${requests} requests, ${IN_FLIGHT} at a time: ${lost} lost, ${wrong} wrong, ${(requests / seconds).toFixed(0)} a second.
Resident memory of all its processes after each tenth, in MB: ${memory.join(" ")}
/healthz: ${health.failed} of ${health.milliseconds.length} failed; median ${median} ms, worst ${worst} ms.`);
  return lost + wrong + health.failed === 0;
}
