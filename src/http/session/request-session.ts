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
  /** The stored values as JSON, so that a change inside an object is noticed too. */
  readonly before: ReadonlyMap<string, string>;
  readonly values: Map<string, unknown>;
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
    const entries = Object.entries(stored?.data ?? {});
    const before = new Map(entries.map(([key, value]) => [key, JSON.stringify(value)]));
    return (this.#loaded = { stored, before, values: new Map(entries), identity: stored, destroyed: false });
  }
}

function changedKeys({ before, values }: State): string[] {
  const keys = new Set([...before.keys(), ...values.keys()]);
  return [...keys].filter((key) => JSON.stringify(values.get(key)) !== before.get(key));
}
