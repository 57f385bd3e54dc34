const REMEMBERED_MS = 5 * 60 * 1000;
const MOST_SESSIONS = 10_000;

/** A session as a request left it. */
export interface SessionWrite {
  readonly at: number;
  /** Its values as JSON; undefined if it was destroyed or renewed. */
  readonly json: string | undefined;
}

/**
 * The sessions that this process wrote in the last minutes. A slow request holds an old cookie, and without
 * this would write it back over whatever happened meanwhile, a logout included.
 */
export class RecentWrites {
  // Oldest first.
  readonly #writes = new Map<string, SessionWrite>();

  /** The last write to a session, if it came after `time` (from `performance.now()`). */
  since(id: string, time: number): SessionWrite | undefined {
    const write = this.#writes.get(id);
    return write !== undefined && write.at > time ? write : undefined;
  }

  record(id: string, values: object | undefined): void {
    const at = performance.now();
    this.#writes.delete(id);
    this.#writes.set(id, { at, json: values && JSON.stringify(values) });
    for (const [oldest, write] of this.#writes) {
      if (this.#writes.size <= MOST_SESSIONS && at - write.at < REMEMBERED_MS) break;
      this.#writes.delete(oldest);
    }
  }
}
