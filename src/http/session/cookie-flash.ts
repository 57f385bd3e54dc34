import { checkStorable } from './check-storable.js';
import type { Flash } from './flash.js';
import type { CookieUpdate } from './sealed-cookie.js';

/** What the flash's cookie holds. */
export type StoredFlash = Readonly<Record<string, unknown>>;

const NONE: ReadonlyMap<string, unknown> = new Map();

/** One request's view of the flash. It has a cookie of its own, so showing a message never rewrites the session. */
export class CookieFlash implements Flash {
  readonly #read: () => StoredFlash | undefined;
  /** The messages that came with the request. */
  #arrived: ReadonlyMap<string, unknown> | undefined;
  /** The messages that this request made. */
  readonly #made = new Map<string, unknown>();
  /** For each key that something was said about, whether it goes on to the next page. */
  readonly #carried = new Map<string, boolean>();
  #wasRead = false;

  constructor(read: () => StoredFlash | undefined) {
    this.#read = read;
  }

  get wasRead(): boolean {
    return this.#wasRead;
  }

  get<T = string>(key: string): T | undefined {
    this.#wasRead = true;
    return this.#valueOf(key) as T | undefined;
  }

  has(key: string): boolean {
    return this.get(key) !== undefined;
  }

  set(key: string, value: unknown): void {
    checkStorable('flash', key, value);
    this.#made.set(key, value);
    this.#carried.set(key, true);
  }

  now(key: string, value: unknown): void {
    this.#made.set(key, value);
    this.#carried.set(key, false);
  }

  keep(key?: string): void {
    for (const each of this.#keys(key)) this.set(each, this.#valueOf(each));
  }

  discard(key?: string): void {
    for (const each of this.#keys(key)) this.#carried.set(each, false);
  }

  /** Forgets this request's changes. */
  rollBack(): void {
    this.#made.clear();
    this.#carried.clear();
    this.#wasRead = false;
  }

  /** What the cookie should become. With `shown`, the messages that arrived have had their turn. */
  update(shown: boolean): CookieUpdate<StoredFlash> {
    if (!shown && this.#carried.size === 0) return undefined;
    const next: [string, unknown][] = [];
    for (const key of this.#keys()) {
      const value = this.#valueOf(key);
      if (value !== undefined && (this.#carried.get(key) ?? !shown)) next.push([key, value]);
    }
    if (next.length > 0) return Object.fromEntries(next);
    return this.#incoming.size > 0 ? null : undefined;
  }

  get #incoming(): ReadonlyMap<string, unknown> {
    if (this.#arrived !== undefined) return this.#arrived;
    const stored = this.#read();
    return (this.#arrived = stored ? new Map(Object.entries(stored)) : NONE);
  }

  #valueOf(key: string): unknown {
    return this.#made.has(key) ? this.#made.get(key) : this.#incoming.get(key);
  }

  #keys(only?: string): string[] {
    if (only !== undefined) return [only];
    const keys = [...this.#incoming.keys()];
    for (const key of this.#made.keys()) if (!this.#incoming.has(key)) keys.push(key);
    return keys;
  }
}
