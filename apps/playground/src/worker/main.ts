// The worker's entry. It carries out one order at a time, and ends each with one report.
import type { Failure } from "@stagesat/jobs";
import type { Order, Report } from "./messages.js";
import { OFFER, runScript } from "./run-script.js";

const send = (report: Report): void => postMessage(report);
let stop = new AbortController();

async function carryOut(order: Exclude<Order, { kind: "stop" }>): Promise<Failure | undefined> {
  stop = new AbortController();
  if (order.kind === "solve") return runScript(order, stop.signal, send);
  if (order.kind === "verify") return (await import("./run-program.js")).runProgram(order, send);
  send({ kind: "offer", offer: OFFER });
}

addEventListener("message", async ({ data: order }: MessageEvent<Order>) => {
  if (order.kind === "stop") return stop.abort();
  const error = await carryOut(order).catch(
    (cause): Failure => ({ code: "internal", message: String(cause) }),
  );
  send({ kind: "end", error });
});
