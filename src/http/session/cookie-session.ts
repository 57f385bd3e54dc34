import { randomBytes } from 'node:crypto';
import { checkStorable } from './check-storable.js';
import type { RecentWrites } from './recent-writes.js';
import type { CookieUpdate } from './sealed-cookie.js';
import type { Session, SessionData } from './session.js';

interface Identity {
  readonly id: string;
  readonly csrf: string;
}

/** What the session's cookie holds. */
export interface StoredSession extends Identity {
  readonly data: Readonly<Record<string, unknown>>;
}

interface State {
  readonly stored: StoredSession | undefined;
  /** The stored values as JSON, so that a change inside an object is noticed too. */
  readonly before: ReadonlyMap<string, string>;
  readonly values: Map<string, unknown>;
  identity: Identity | undefined;
  destroyed: boolean;
}

const randomText = (): string => randomBytes(18).toString('base64url');

const newIdentity = (): Identity => ({ id: randomText(), csrf: randomText() });

/** One request's view of the session. The cookie is not decrypted until something is asked of it. */
export class CookieSession implements Session {
  readonly #read: () => StoredSession | undefined;
  readonly #recent: RecentWrites;
  readonly #requestStart: number;
  #loaded: State | undefined;

  constructor(read: () => StoredSession | undefined, recent: RecentWrites, requestStart: number) {
    this.#read = read;
    this.#recent = recent;
    this.#requestStart = requestStart;
  }

  get<Key extends string>(key: Key): SessionData[Key] | undefined {
    return this.#state.values.get(key) as SessionData[Key] | undefined;
  }

  set(key: string, value: unknown): void {
    checkStorable('session', key, value);
    if (value === undefined) this.delete(key);
    else this.#state.values.set(key, value);
  }

  has(key: string): boolean {
    return this.#state.values.has(key);
  }

  delete(key: string): void {
    this.#state.values.delete(key);
  }

  renew(): void {
    this.#state.identity = newIdentity();
  }

  destroy(): void {
    const state = this.#state;
    state.values.clear();
    state.identity = undefined;
    state.destroyed = true;
  }

  /** The secret that CSRF tokens are made from. Starts a session if there is none. */
  csrfSecret(): string {
    return (this.#state.identity ??= newIdentity()).csrf;
  }

  /** The CSRF secret that the request came with. */
  storedCsrfSecret(): string | undefined {
    return this.#state.stored?.csrf;
  }

  /** Forgets this request's changes. */
  rollBack(): void {
    this.#loaded = undefined;
  }

  /** What the cookie should become. */
  update(): CookieUpdate<StoredSession> {
    const state = this.#loaded;
    if (state === undefined) return undefined;
    const { stored, values, identity } = state;
    const changed = changedKeys(state);
    if (changed.length === 0 && identity === stored) return undefined;
    if (identity === undefined && values.size === 0) return null;

    const newer = stored && !state.destroyed ? this.#recent.since(stored.id, this.#requestStart) : undefined;
    const endedMeanwhile = newer !== undefined && newer.json === undefined;
    if (endedMeanwhile && identity === stored) return undefined;

    const data = newer === undefined ? values : withChanges(newer.json ?? '{}', changed, values);
    const { id, csrf } = (state.identity ??= newIdentity());
    return { id, csrf, data: Object.fromEntries(data) };
  }

  /** Lets requests that are still running know that `update` was written. */
  announce(update: CookieUpdate<StoredSession>): void {
    const id = this.#loaded?.stored?.id;
    if (id === undefined || update === undefined) return;
    this.#recent.record(id, update?.id === id ? update.data : undefined);
  }

  get #state(): State {
    if (this.#loaded !== undefined) return this.#loaded;
    const stored = this.#read();
    const entries = Object.entries(stored?.data ?? {});
    const before = new Map(entries.map(([key, value]) => [key, JSON.stringify(value)]));
    return (this.#loaded = { stored, before, values: new Map(entries), identity: stored, destroyed: false });
  }
}

function changedKeys({ before, values }: State): string[] {
  const keys = new Set([...before.keys(), ...values.keys()]);
  return [...keys].filter((key) => JSON.stringify(values.get(key)) !== before.get(key));
}

function withChanges(
  json: string,
  keys: string[],
  values: ReadonlyMap<string, unknown>,
): Map<string, unknown> {
  const merged = new Map(Object.entries<unknown>(JSON.parse(json)));
  for (const key of keys) {
    if (values.has(key)) merged.set(key, values.get(key));
    else merged.delete(key);
  }
  return merged;
}
