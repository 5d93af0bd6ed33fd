import type { Checkpoint } from "@stagesat/terms";

/** Work that pauses now and then, so that it can share a thread. */
export type Task<Result> = Generator<void, Result, void>;

/** Counts work in operations of about a nanosecond. The count repeats from run to run, unlike the clock. */
export class Meter {
  operations = 0;
  pauseAt = 0;
  readonly #checkpoint?: Checkpoint;

  constructor(checkpoint?: Checkpoint) {
    this.#checkpoint = checkpoint;
  }

  /** True when it is time to pause. Work that cannot pause yet passes the checkpoint. */
  spend(operations: number): boolean {
    this.operations += operations;
    if (this.operations < this.pauseAt) return false;
    this.#checkpoint?.(operations / 1000);
    return true;
  }
}
