import { spawn } from "node:child_process";

export type Answer = "sat" | "unsat" | "unknown";

export interface Measurement {
  readonly answer: Answer;
  readonly seconds: number;
}

const STARTUP_SAMPLES = 21;

/** Times one whole process, and kills it at the limit. */
export function measure(argv: readonly string[], limitSeconds: number): Promise<Measurement> {
  // Extra certificates double Node's start-up time and have nothing to do with solving.
  const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env;
  return new Promise((resolve, reject) => {
    const started = performance.now();
    const child = spawn(argv[0], argv.slice(1), {
      env,
      stdio: ["ignore", "pipe", "ignore"],
      timeout: Math.ceil(limitSeconds * 1000),
      killSignal: "SIGKILL",
    });
    let output = "";
    child.stdout.on("data", (chunk: Buffer) => {
      output += chunk;
    });
    child.on("error", reject);
    child.on("close", () => {
      const answer = (/^(sat|unsat)$/m.exec(output)?.[1] ?? "unknown") as Answer;
      resolve({ answer, seconds: (performance.now() - started) / 1000 });
    });
  });
}

export function median(values: readonly number[]): number {
  return [...values].sort((a, b) => a - b)[values.length >> 1];
}

/** The seconds that `node -e 0` takes here and now: the unit of our own times. */
export async function measureStartup(): Promise<number> {
  const samples: number[] = [];
  while (samples.length < STARTUP_SAMPLES) {
    samples.push((await measure([process.execPath, "-e", "0"], 10)).seconds);
  }
  return median(samples);
}
