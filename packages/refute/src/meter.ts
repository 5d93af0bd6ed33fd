/** Work that pauses now and then, so that it can share a thread. */
export type Task<Result> = Generator<void, Result, void>;

/** Counts work in operations of about a nanosecond. The count repeats from run to run, unlike the clock. */
export class Meter {
  operations = 0;
  pauseAt = 0;

  /** True when it is time to pause. */
  spend(operations: number): boolean {
    this.operations += operations;
    return this.operations >= this.pauseAt;
  }
}
