/**
 * A unit's right to write. Savepoints form a stack, so one nested unit has it at a time, until that unit ends.
 * It is taken before any record is claimed and covers every database, so siblings never wait in a circle.
 */
export class Turn {
  readonly #outer: Turn | undefined;
  #holder: Turn | undefined;
  /** The nested turns that are waiting, in order, each with what wakes it. */
  #queue: Map<Turn, () => void> | undefined;
  #wait: Promise<void> | undefined;
  #ended = false;

  constructor(outer: Turn | undefined) {
    this.#outer = outer;
  }

  /** Takes it only if there is no need to wait. What outlives its unit goes by the turn of the one around it. */
  tryTake(): boolean {
    const outer = this.#outer;
    if (!outer) return true;
    if (!outer.tryTake()) return false;
    return this.#ended || (outer.#holder ??= this) === this;
  }

  async take(): Promise<void> {
    if (this.tryTake()) return;
    const outer = this.#outer!;
    await outer.take();
    if (this.tryTake()) return;
    await (this.#wait ??= new Promise((wake) => (outer.#queue ??= new Map()).set(this, wake)));
  }

  end(): void {
    this.#ended = true;
    const outer = this.#outer;
    if (!outer) return;
    outer.#wake(this);
    if (outer.#holder !== this) return;
    outer.#holder = outer.#queue?.keys().next().value;
    if (outer.#holder) outer.#wake(outer.#holder);
  }

  #wake(nested: Turn): void {
    this.#queue?.get(nested)?.();
    this.#queue?.delete(nested);
  }
}
