import type { FastifyRequest } from 'fastify';
import type { HttpResponse } from '../http-response.js';
import type { SealedCookie } from './sealed-cookie.js';
import type {
  Identity,
  SessionChange,
  SessionKeeper,
  SessionReader,
  StoredSession,
} from './session-keeper.js';

/** New values for some keys of a session: each as JSON, or undefined to delete it. */
export type SessionPatch = ReadonlyMap<string, string | undefined>;

/** The table that holds the sessions. */
export interface SessionRows {
  /** Each key's value as JSON. Undefined for a session that has expired or ended. */
  find(id: string): Promise<ReadonlyMap<string, string> | undefined>;
  /** Adds to the row, if another request has just made it. */
  insert(id: string, patch: SessionPatch, seconds: number): Promise<void>;
  /** Gives false, and writes nothing, for a session that has expired or ended. */
  update(id: string, newId: string, patch: SessionPatch, seconds: number): Promise<boolean>;
  delete(id: string): Promise<void>;
}

/** What the cookie holds. A visitor who has only been given a CSRF token needs no row. */
export interface SessionTicket extends Identity {
  readonly hasRow: boolean;
}

/** Keeps each session's values in a row, and its identity in the visitor's cookie. */
export class RowKeeper implements SessionKeeper {
  readonly #cookie: SealedCookie<SessionTicket>;
  readonly #rows: SessionRows;

  constructor(cookie: SealedCookie<SessionTicket>, rows: SessionRows) {
    this.#cookie = cookie;
    this.#rows = rows;
  }

  load(request: FastifyRequest): Promise<SessionReader> | undefined {
    const ticket = this.#cookie.read(request);
    if (!ticket?.hasRow) return undefined;
    return this.#rows.find(ticket.id).then((row) => () => row && { ...ticket, data: parseAll(row) });
  }

  read(request: FastifyRequest): StoredSession | undefined {
    const ticket = this.#cookie.read(request);
    return ticket && { ...ticket, data: {} };
  }

  async save(change: SessionChange, request: FastifyRequest, response: HttpResponse): Promise<void> {
    const { stored, identity, destroyed } = change;
    if (destroyed && stored?.hasRow) await this.#rows.delete(stored.id);
    if (identity === undefined) return this.#cookie.write(request, response, null);

    const { id, csrf } = identity;
    const { maxAge } = this.#cookie;
    const patch = patchFor(change);
    const hadRow = !destroyed && stored?.hasRow === true;
    const updated = hadRow && (await this.#rows.update(stored.id, id, patch, maxAge));
    // It ended while this request ran, and stays ended.
    if (hadRow && !updated && identity === stored) return;
    const inserts = !updated && patch.size > 0;
    if (inserts) await this.#rows.insert(id, patch, maxAge);
    this.#cookie.write(request, response, { id, csrf, hasRow: updated || inserts });
  }
}

const parseAll = (row: ReadonlyMap<string, string>): Record<string, unknown> =>
  Object.fromEntries([...row].map(([key, json]) => [key, JSON.parse(json)]));

function patchFor({ destroyed, changed, values }: SessionChange): SessionPatch {
  const keys = destroyed ? [...values.keys()] : changed;
  return new Map(keys.map((key) => [key, JSON.stringify(values.get(key))]));
}
