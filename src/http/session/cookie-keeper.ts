import type { FastifyRequest } from 'fastify';
import type { HttpResponse } from '../http-response.js';
import { RecentWrites } from './recent-writes.js';
import type { CookieUpdate, SealedCookie } from './sealed-cookie.js';
import type { SessionChange, SessionKeeper, StoredSession } from './session-keeper.js';

/** Keeps each session, whole, in the visitor's cookie. */
export class CookieKeeper implements SessionKeeper {
  readonly #cookie: SealedCookie<StoredSession>;
  readonly #recent = new RecentWrites();

  constructor(cookie: SealedCookie<StoredSession>) {
    this.#cookie = cookie;
  }

  read(request: FastifyRequest): StoredSession | undefined {
    return this.#cookie.read(request);
  }

  check(change: SessionChange, request: FastifyRequest, requestStart: number): void {
    this.#cookie.check(request, this.#updateFor(change, requestStart));
  }

  save(change: SessionChange, request: FastifyRequest, response: HttpResponse, requestStart: number): void {
    const update = this.#updateFor(change, requestStart);
    this.#cookie.write(request, response, update);
    const id = change.stored?.id;
    if (id === undefined || update === undefined) return;
    this.#recent.record(id, update?.id === id ? update.data : undefined);
  }

  #updateFor(change: SessionChange, requestStart: number): CookieUpdate<StoredSession> {
    const { stored, identity, destroyed, values } = change;
    if (identity === undefined) return null;
    const newer = stored && !destroyed ? this.#recent.since(stored.id, requestStart) : undefined;
    const endedMeanwhile = newer !== undefined && newer.json === undefined;
    if (endedMeanwhile && identity === stored) return undefined;

    const data = newer === undefined ? values : withChanges(newer.json ?? '{}', change);
    return { id: identity.id, csrf: identity.csrf, data: Object.fromEntries(data) };
  }
}

function withChanges(json: string, { changed, values }: SessionChange): Map<string, unknown> {
  const merged = new Map(Object.entries<unknown>(JSON.parse(json)));
  for (const key of changed) {
    if (values.has(key)) merged.set(key, values.get(key));
    else merged.delete(key);
  }
  return merged;
}
