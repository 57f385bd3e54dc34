import { checkStorable } from './check-storable.js';
import {
  newIdentity,
  type Identity,
  type SessionChange,
  type SessionReader,
  type StoredSession,
} from './session-keeper.js';
import type { Session, SessionData } from './session.js';

interface State {
  readonly stored: StoredSession | undefined;
  readonly values: Map<string, unknown>;
  /** The stored JSON of each key that may have changed: one that was set, or whose object was handed out. */
  before: Map<string, string | undefined> | undefined;
  identity: Identity | undefined;
  destroyed: boolean;
}

/** One request's view of the session. Nothing is read until something is asked of it. */
export class RequestSession implements Session {
  readonly #read: SessionReader;
  #loaded: State | undefined;

  constructor(read: SessionReader) {
    this.#read = read;
  }

  get<Key extends string>(key: Key): SessionData[Key] | undefined {
    const value = this.#state.values.get(key);
    if (typeof value === 'object') this.#watch(key);
    return value as SessionData[Key] | undefined;
  }

  set(key: string, value: unknown): void {
    checkStorable('session', key, value);
    if (value === undefined) return this.delete(key);
    this.#watch(key);
    this.#state.values.set(key, value);
  }

  has(key: string): boolean {
    return this.#state.values.has(key);
  }

  delete(key: string): void {
    this.#watch(key);
    this.#state.values.delete(key);
  }

  renew(): void {
    this.#state.identity = newIdentity();
  }

  destroy(): void {
    const state = this.#state;
    for (const key of state.values.keys()) this.#watch(key);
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

  /** What there is to save, if anything. */
  change(): SessionChange | undefined {
    const state = this.#loaded;
    if (state === undefined) return undefined;
    const { stored, values, destroyed } = state;
    const changed = changedKeys(state);
    if (changed.length === 0 && state.identity === stored) return undefined;
    if (values.size > 0) state.identity ??= newIdentity();
    return { stored, identity: state.identity, destroyed, values, changed };
  }

  get #state(): State {
    if (this.#loaded !== undefined) return this.#loaded;
    const stored = this.#read();
    const values = new Map<string, unknown>();
    for (const key of Object.keys(stored?.data ?? {})) values.set(key, stored!.data[key]);
    return (this.#loaded = { stored, values, before: undefined, identity: stored, destroyed: false });
  }

  #watch(key: string): void {
    const state = this.#state;
    state.before ??= new Map();
    if (!state.before.has(key)) state.before.set(key, JSON.stringify(state.values.get(key)));
  }
}

function changedKeys({ before, values }: State): string[] {
  if (before === undefined) return [];
  return [...before.keys()].filter((key) => JSON.stringify(values.get(key)) !== before.get(key));
}
