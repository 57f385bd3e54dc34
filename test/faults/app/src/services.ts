import { PerRequest, runSql, sql } from 'railkeep';

export const counts = { scopes: 0, streams: 0, afterCommit: 0 };

/** Counts the request scopes that are open. */
@PerRequest()
export class Visit {
  mark = '';

  constructor() {
    counts.scopes++;
  }

  dispose() {
    counts.scopes--;
  }
}

/** Waits for as long as a test holds the lock. */
export const passGate = () => runSql(sql`select pg_advisory_xact_lock_shared(1)`);
