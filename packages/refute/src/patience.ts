/** A technique that keeps failing is tried ever less often, but at least once in this many cases. */
const LONGEST_REST = 16;

/** Says whether to try a technique now, and is told when it succeeds. */
export class Patience {
  #failures = 0;
  #wait = 0;

  isDue(): boolean {
    if (this.#wait-- > 0) return false;
    this.#wait = Math.min(this.#failures++ >> 4, LONGEST_REST);
    return true;
  }

  reward(): void {
    this.#failures = this.#wait = 0;
  }
}
