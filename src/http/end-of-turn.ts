import { setImmediate } from 'node:timers';

const LONGEST_WAIT_MS = 1;

/**
 * Gathers the responses that become ready in one turn of the event loop, to be sent one after another. Going
 * back and forth between the application and the kernel's network code costs a busy server much of its time.
 */
export class EndOfTurn {
  #batch: { readonly since: number; readonly due: Promise<void>; readonly release: () => void } | undefined;

  /** Resolves when the turn ends, or sooner if the first to wait has had enough. */
  wait(): Promise<void> {
    const now = performance.now();
    if (this.#batch === undefined) {
      let release!: () => void;
      this.#batch = { since: now, due: new Promise((resolve) => (release = resolve)), release };
      setImmediate(this.#release);
    }
    const { since, due } = this.#batch;
    if (now - since > LONGEST_WAIT_MS) this.#release();
    return due;
  }

  readonly #release = (): void => {
    this.#batch?.release();
    this.#batch = undefined;
  };
}
