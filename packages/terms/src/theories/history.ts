// A map that never changes: adding an entry gives a new one, and both stay valid. A chain of n additions shares one
// log, so it takes linear memory, and a look-up at any point of it takes logarithmic time.

interface Log<Key, Entry> {
  readonly before?: History<Key, Entry>;
  /** For each key, its entries with the times at which they were added. */
  readonly byKey: Map<Key, [time: number, entry: Entry][]>;
  length: number;
}

export class History<Key, Entry> {
  readonly #log: Log<Key, Entry>;
  readonly #time: number;

  private constructor(log: Log<Key, Entry>, time: number) {
    this.#log = log;
    this.#time = time;
  }

  static empty<Key, Entry>(): History<Key, Entry> {
    return new History<Key, Entry>({ byKey: new Map(), length: 0 }, 0);
  }

  with(key: Key, entry: Entry): History<Key, Entry> {
    const log = this.#time === this.#log.length ? this.#log : { before: this, byKey: new Map(), length: 0 };
    const record: [number, Entry] = [log.length++, entry];
    if (!log.byKey.get(key)?.push(record)) log.byKey.set(key, [record]);
    return new History(log, log.length);
  }

  get(key: Key): Entry | undefined {
    for (let at: History<Key, Entry> | undefined = this; at; at = at.#log.before) {
      const entry = at.#own(key);
      if (entry !== undefined) return entry;
    }
    return undefined;
  }

  /** The latest entry for each key. */
  toMap(): Map<Key, Entry> {
    const latest = new Map<Key, Entry>();
    for (let at: History<Key, Entry> | undefined = this; at; at = at.#log.before) {
      for (const key of at.#log.byKey.keys()) {
        const entry = latest.has(key) ? undefined : at.#own(key);
        if (entry !== undefined) latest.set(key, entry);
      }
    }
    return latest;
  }

  #own(key: Key): Entry | undefined {
    const records = this.#log.byKey.get(key) ?? [];
    let [low, high] = [0, records.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (records[middle][0] < this.#time) low = middle + 1;
      else high = middle;
    }
    return records[low - 1]?.[1];
  }
}
