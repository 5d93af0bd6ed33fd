// The time and memory of one process, and a folder for generated formulas.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CLI } from "./solvers.js";

interface Usage {
  readonly seconds: number;
  /** Until all output was written. Node then takes a while to release a large heap. */
  readonly secondsToReply: number;
  readonly peakBytes: number;
  readonly evaluations: number;
  readonly verdict?: string;
}

export const folder: string = mkdtempSync(join(tmpdir(), "stagesat-resources-"));
process.on("exit", () => rmSync(folder, { recursive: true }));
const reportUsage = join(folder, "report-usage.cjs");
writeFileSync(
  reportUsage,
  'process.on("exit", () => require("fs").writeSync(3, [process.resourceUsage().maxRSS, process.uptime()].join()));',
);

export function usageOf(args: readonly string[]): Usage {
  const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env;
  const started = performance.now();
  const { output } = spawnSync(process.execPath, ["--require", reportUsage, ...args], {
    env,
    encoding: "utf8",
    maxBuffer: Number.POSITIVE_INFINITY,
    stdio: ["ignore", "pipe", "inherit", "pipe"],
  });
  const evaluations = Number(/"evaluations":(\d+)/.exec(output[1] ?? "")?.[1]);
  const [kilobytes, secondsToReply] = String(output[3]).split(",").map(Number);
  return {
    seconds: (performance.now() - started) / 1000,
    secondsToReply,
    peakBytes: 1024 * kilobytes,
    evaluations,
    verdict: /"verdict":"([a-z-]+)"/.exec(output[1] ?? "")?.[1],
  };
}

export const solving = (file: string, ...flags: string[]): Usage =>
  usageOf([...CLI.slice(1), "--json", ...flags, file]);
