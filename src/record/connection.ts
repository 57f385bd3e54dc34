import type { Databases } from '../database/databases.js';
import { NotConnectedError } from './errors.js';
import type { Relation } from './mapping/mapping.js';
import type { RecordState } from './state/record-state.js';

/** What `connect()` makes available to every record. */
export interface ActiveConnection {
  readonly databases: Databases;
  /** Loads a relation of one record, and of all that came with it. Given here because loading makes records. */
  loadRelation(state: RecordState, relation: Relation): Promise<void>;
  /** Reports an error that nobody can be thrown, because the work that it follows has ended. */
  report(error: unknown, during: string): void;
}

let active: ActiveConnection | undefined;

export function activeConnection(): ActiveConnection {
  if (!active) throw new NotConnectedError();
  return active;
}

export const isConnected = (): boolean => active !== undefined;

export function setActiveConnection(connection: ActiveConnection | undefined): void {
  active = connection;
}

/** Runs a callback whose failure must not change the outcome of the work that it follows. */
export async function runReporting(during: string, callback: () => unknown): Promise<void> {
  try {
    await callback();
  } catch (error) {
    if (active) active.report(error, during);
    else console.error(`${during} failed`, error);
  }
}
