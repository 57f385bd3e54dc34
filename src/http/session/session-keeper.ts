import type { FastifyRequest } from 'fastify';
import { randomBytes } from 'node:crypto';
import type { Awaitable } from '../../support/types.js';
import type { HttpResponse } from '../http-response.js';

export interface Identity {
  readonly id: string;
  readonly csrf: string;
}

/** A session as a request finds it. */
export interface StoredSession extends Identity {
  readonly data: Readonly<Record<string, unknown>>;
  /** Set where the data came from a row of the database. */
  readonly hasRow?: boolean;
}

/** Gives a fresh copy of the request's session at each call. */
export type SessionReader = () => StoredSession | undefined;

/** What a request did to its session. */
export interface SessionChange {
  readonly stored: StoredSession | undefined;
  /** `stored` itself, unless the session is new or renewed. Undefined if there is to be no session. */
  readonly identity: Identity | undefined;
  /** Whether nothing of `stored` is to be kept. */
  readonly destroyed: boolean;
  readonly values: ReadonlyMap<string, unknown>;
  /** The keys that were set to something else, or deleted. */
  readonly changed: readonly string[];
}

/** Where sessions are kept between requests. */
export interface SessionKeeper {
  /** Fetches what `read` cannot give at once. Undefined when there is nothing to wait for. */
  load?(request: FastifyRequest): Promise<SessionReader> | undefined;
  read(request: FastifyRequest): StoredSession | undefined;
  /** Throws if `save` would, while there is still time to roll back. */
  check?(change: SessionChange, request: FastifyRequest, requestStart: number): void;
  save(
    change: SessionChange,
    request: FastifyRequest,
    response: HttpResponse,
    requestStart: number,
  ): Awaitable<void>;
}

const randomText = (): string => randomBytes(18).toString('base64url');

export const newIdentity = (): Identity => ({ id: randomText(), csrf: randomText() });
