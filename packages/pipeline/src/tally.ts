// The few numbers that all threads share while they run.

const [SOLVED, BOX, CHUNKS_TAKEN, CHUNKS_EMPTY] = [0, 1, 2, 3];
const CELLS_FOR_EACH_PART = 4;

function hashOf(text: string): number {
  let hash = 0;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash | 1;
}

export class Tally {
  /** The last one counts the answers that workers have sent. */
  readonly cells: Int32Array;

  constructor(cells: Int32Array) {
    this.cells = cells;
  }

  static for(parts: number, threads: number): Tally {
    const bytes = 4 * (CELLS_FOR_EACH_PART * parts + 1);
    return new Tally(new Int32Array(threads > 1 ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes)));
  }

  isSolved(part: number): boolean {
    return Atomics.load(this.cells, CELLS_FOR_EACH_PART * part + SOLVED) === 1;
  }

  markSolved(part: number): void {
    Atomics.store(this.cells, CELLS_FOR_EACH_PART * part + SOLVED, 1);
  }

  get answersSent(): number {
    return Atomics.load(this.cells, this.cells.length - 1);
  }

  countAnswer(): void {
    Atomics.add(this.cells, this.cells.length - 1, 1);
  }

  /** Every thread finds the same box by itself. Were one to differ, its chunks would mean something else. */
  agreesOnBox(part: number, description: string): boolean {
    const own = hashOf(description);
    return [0, own].includes(Atomics.compareExchange(this.cells, CELLS_FOR_EACH_PART * part + BOX, 0, own));
  }

  takeChunk(part: number): number {
    return Atomics.add(this.cells, CELLS_FOR_EACH_PART * part + CHUNKS_TAKEN, 1);
  }

  /** Returns how many there now are. */
  countEmptyChunk(part: number): number {
    return Atomics.add(this.cells, CELLS_FOR_EACH_PART * part + CHUNKS_EMPTY, 1) + 1;
  }
}
