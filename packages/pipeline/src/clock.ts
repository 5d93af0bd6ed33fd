// Deadlines, and letting the event loop turn during long work.
import type { Checkpoint } from "@stagesat/terms";

/** Thrown by a checkpoint when time is up or the signal has fired. */
export class Interruption extends Error {
  override readonly name = "Interruption";
}

/**
 * Runs a stretch of work during which the event loop has no turn, and so no signal can fire. A host that
 * has another way to notice Ctrl-C puts that around the work. A signal that is already waiting when a
 * guard begins may be lost, so the loop should have had a turn just before.
 */
export type Guard = <Result>(work: () => Result) => Result;

export const unguarded: Guard = (work) => work();

/** Reading the clock costs more than the step between two checkpoints. */
const STEPS_BETWEEN_READINGS = 64;
/** How long signals and messages may wait. */
const MILLISECONDS_BETWEEN_TURNS = 25;

/** A browser delays a timer by 4 ms, and by a second or more in a hidden tab. It does not delay a message. */
function afterTurn(resume: () => void): void {
  if (typeof setImmediate === "function") setImmediate(resume);
  else if (typeof MessageChannel !== "function") setTimeout(resume);
  else {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resume();
    };
    port2.postMessage(undefined);
  }
}

export class Clock {
  readonly #deadline: number;
  readonly #signal?: AbortSignal;
  readonly #started = performance.now();
  #lastTurn = this.#started;
  #steps = 0;

  constructor(seconds = Number.POSITIVE_INFINITY, signal?: AbortSignal) {
    this.#deadline = this.#started + 1000 * seconds;
    this.#signal = signal;
  }

  get seconds(): number {
    return (performance.now() - this.#started) / 1000;
  }

  get secondsLeft(): number {
    return (this.#deadline - performance.now()) / 1000;
  }

  get expired(): boolean {
    return this.#signal?.aborted === true || performance.now() >= this.#deadline;
  }

  readonly checkpoint: Checkpoint = (steps = 1) => {
    this.#steps += steps;
    if (this.#steps < STEPS_BETWEEN_READINGS) return;
    this.#steps = 0;
    if (this.expired) throw new Interruption();
  };

  /** Whether the event loop has had no turn for a while. */
  get needsBreath(): boolean {
    return performance.now() - this.#lastTurn >= MILLISECONDS_BETWEEN_TURNS;
  }

  /** Gives the event loop a turn if it has not had one for a while, or in any case. */
  breathe(inAnyCase = false): Promise<void> | undefined {
    if (!inAnyCase && !this.needsBreath) return undefined;
    return new Promise((resolve) =>
      afterTurn(() => {
        this.#lastTurn = performance.now();
        resolve();
      }),
    );
  }
}
