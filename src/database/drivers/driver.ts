import type { Awaitable } from '../../support/types.js';
import { DatabaseUnavailableError } from '../errors.js';
import type { StatementResult } from '../types.js';

/** A parameter as it is sent: text, bytes or null. */
export type WireValue = string | Uint8Array | null;

/** One connection, on loan from a driver. It runs one statement at a time and throws only `DatabaseError`s. */
export interface Connection {
  /** Whether the last statement that succeeded left a transaction open. */
  readonly inTransaction: boolean;
  /** Whether `execute` takes a `begin`, to send in the same round trip. */
  readonly carriesBegin?: boolean;
  execute(sql: string, parameters: WireValue[], begin?: string): Promise<StatementResult>;
  executeScript(sql: string): Promise<void>;
  /** Ends the loan. Nothing of a `dirty` connection's state reaches the next borrower. */
  release(dirty: boolean): void;
}

/** A source of connections. Transactions and all else are built on this, the same way for every driver. */
export interface Driver {
  readonly embedded: boolean;
  /** Gives a promise only if no connection is free at once. */
  acquire(): Awaitable<Connection>;
  /** Disconnects at once, connections on loan included. */
  close(): Promise<void>;
}

/** Makes values read and print the same way, whatever the server, database or role is set to. */
export const CONNECTION_SETUP = `
  set client_encoding = 'UTF8';
  set timezone = 'UTC';
  set datestyle = 'ISO, MDY';
  set intervalstyle = 'postgres';
  set bytea_output = 'hex';
  set extra_float_digits = 3;
  set standard_conforming_strings = on;`;

export const NO_TIME_OUT = 'set statement_timeout = 0;';

export function closedError(): DatabaseUnavailableError {
  return new DatabaseUnavailableError('The database has been closed. Await all work before closing it.');
}
