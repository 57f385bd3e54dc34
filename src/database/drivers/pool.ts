import type { Awaitable } from '../../support/types.js';
import { closedError } from './driver.js';

/** What a pool holds, and how much of it. */
export interface PoolOptions<T> {
  readonly size: number;
  /** How long `acquire` may wait, for a free one or for a new one. */
  readonly waitMs: number;
  /** How long one is kept unused. */
  readonly idleMs: number;
  /** Must settle within about `waitMs`, since it takes up a place meanwhile. */
  open(): Promise<T>;
  /** Must resolve, and soon. */
  close(item: T): Promise<void>;
  /** The error for a wait that ran out: while one was being opened, or while all were in use. */
  timedOut(whileOpening: boolean): Error;
}

interface Waiter<T> {
  readonly deadline: number;
  /** Whether one is being opened for it. It takes whichever comes first, but fails only with its own. */
  isOpening: boolean;
  resolve(item: T): void;
  reject(error: unknown): void;
}

/**
 * Lends connections, first come first served. pg's own pool spends two timers, a tick and a change of listeners
 * on every loan; here a free one is handed over at once.
 */
export class Pool<T> {
  readonly #options: PoolOptions<T>;
  readonly #open = new Set<T>();
  /** The longest unused first. Loans take the last, so that a quiet server keeps few. */
  readonly #idle: { readonly item: T; readonly deadline: number }[] = [];
  readonly #waiting: Waiter<T>[] = [];
  readonly #closing = new Set<Promise<void>>();
  #opening = 0;
  #waitTimer: NodeJS.Timeout | undefined;
  #idleTimer: NodeJS.Timeout | undefined;
  #closed = false;

  constructor(options: PoolOptions<T>) {
    this.#options = options;
  }

  acquire(): Awaitable<T> {
    if (this.#closed) throw closedError();
    const free = this.#idle.pop();
    if (free !== undefined) return free.item;
    return new Promise((resolve, reject) => {
      const { waitMs } = this.#options;
      this.#waiting.push({ deadline: performance.now() + waitMs, isOpening: false, resolve, reject });
      // Whatever is waited for keeps the process alive by its socket.
      this.#waitTimer ??= setTimeout(this.#expireWaiters, waitMs).unref();
      this.#grow();
    });
  }

  release(item: T): void {
    if (!this.#open.has(item)) return;
    const waiter = this.#waiting.shift();
    if (waiter !== undefined) return waiter.resolve(item);
    const { idleMs } = this.#options;
    this.#idle.push({ item, deadline: performance.now() + idleMs });
    this.#idleTimer ??= setTimeout(this.#expireIdle, idleMs).unref();
  }

  /** Closes one, idle or on loan, and makes room for another. */
  discard(item: T): void {
    if (!this.#open.delete(item)) return;
    const at = this.#idle.findIndex((each) => each.item === item);
    if (at !== -1) this.#idle.splice(at, 1);
    // Its place is free only once it has closed, since the server counts it until then.
    const closing = this.#options.close(item).then(() => {
      this.#closing.delete(closing);
      this.#grow();
    });
    this.#closing.add(closing);
  }

  /** Closes all, those on loan included, and fails whoever is waiting. */
  async close(): Promise<void> {
    this.#closed = true;
    clearTimeout(this.#waitTimer);
    clearTimeout(this.#idleTimer);
    for (const waiter of this.#waiting.splice(0)) waiter.reject(closedError());
    for (const item of this.#open) this.discard(item);
    await Promise.all(this.#closing);
  }

  #grow(): void {
    if (this.#opening + this.#open.size + this.#closing.size >= this.#options.size) return;
    const waiter = this.#waiting.find(({ isOpening }) => !isOpening);
    if (waiter === undefined) return;
    waiter.isOpening = true;
    this.#opening++;
    this.#options.open().then(
      (item) => {
        this.#opening--;
        this.#open.add(item);
        if (this.#closed) this.discard(item);
        else this.release(item);
      },
      (error: unknown) => {
        this.#opening--;
        const at = this.#waiting.indexOf(waiter);
        if (at !== -1) this.#waiting.splice(at, 1);
        waiter.reject(error);
        this.#grow();
      },
    );
  }

  readonly #expireWaiters = (): void => {
    const waiting = this.#waiting;
    while (isDue(waiting[0])) {
      const waiter = waiting.shift()!;
      waiter.reject(this.#options.timedOut(waiter.isOpening));
    }
    this.#waitTimer = timerFor(waiting[0], this.#expireWaiters);
  };

  readonly #expireIdle = (): void => {
    while (isDue(this.#idle[0])) this.discard(this.#idle[0]!.item);
    this.#idleTimer = timerFor(this.#idle[0], this.#expireIdle);
  };
}

type Timed = { readonly deadline: number } | undefined;

const isDue = (entry: Timed): boolean => entry !== undefined && entry.deadline <= performance.now();

const timerFor = (entry: Timed, expire: () => void): NodeJS.Timeout | undefined =>
  entry && setTimeout(expire, Math.max(1, entry.deadline - performance.now())).unref();
