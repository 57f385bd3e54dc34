import { createHash } from 'node:crypto';
import { compile, type Fragment, sql } from '../database/fragments.js';
import { SESSION_TABLE } from '../database/schema/read-schema.js';
import type { SessionPatch, SessionRows } from '../http/session/row-keeper.js';
import { ExpiringTable } from '../record/expiring-table.js';
import { runOnDefault } from '../record/query/raw.js';
import { read } from '../record/unit/statements.js';
import { USER_KEY } from './user-key.js';

const TABLE = sql.id(SESSION_TABLE);

/** The sessions in the default database, whichever database a request has chosen for its records. */
export class DatabaseSessions extends ExpiringTable implements SessionRows {
  constructor() {
    super(SESSION_TABLE, sql`user_id text, data jsonb not null`, ['user_id']);
  }

  async find(id: string): Promise<ReadonlyMap<string, string> | undefined> {
    const [row] = await select(
      sql`select data from ${TABLE} where id = ${hashOf(id)} and expires_at > now()`,
    );
    if (row === undefined) return undefined;
    const entries = Object.entries(row[0] as Record<string, string>);
    return new Map(entries.map(([key, json]) => [JSON.parse(`"${key}"`), json]));
  }

  async insert(id: string, patch: SessionPatch, seconds: number): Promise<void> {
    await runOnDefault(sql`
      insert into ${TABLE} as s (id, user_id, data, expires_at)
      values (${hashOf(id)}, ${userOf(patch)}, ${added(patch)}, ${expiry(seconds)})
      on conflict (id) do update set ${assignments(patch, seconds)}`);
  }

  async update(id: string, newId: string, patch: SessionPatch, seconds: number): Promise<boolean> {
    const rows = await runOnDefault(sql`
      update ${TABLE} as s set id = ${hashOf(newId)}, ${assignments(patch, seconds)}
      where id = ${hashOf(id)} and expires_at > now() returning 1`);
    return rows.length > 0;
  }

  async delete(id: string): Promise<void> {
    await runOnDefault(sql`delete from ${TABLE} where id = ${hashOf(id)}`);
  }

  /** Ends every session of one user, as part of the current unit of work. */
  async deleteAllOf(userId: string | number): Promise<void> {
    await runOnDefault(sql`delete from ${TABLE} where user_id = ${String(userId)}`);
  }
}

const select = async (statement: Fragment): Promise<unknown[][]> =>
  (await read('default', compile(statement))).rows;

const hashOf = (id: string): string => createHash('sha256').update(id).digest('hex');

const expiry = (seconds: number): Fragment => sql`now() + make_interval(secs => ${seconds})`;

// jsonb cannot hold every character and reorders keys, so keys are escaped and each value stays JSON text.
const escapeKey = (key: string): string => JSON.stringify(key).slice(1, -1);

function added(patch: SessionPatch): Fragment {
  const entries = [...patch].map(([key, json]) => [escapeKey(key), json]);
  return sql`${JSON.stringify(Object.fromEntries(entries))}::text::jsonb`;
}

function userOf(patch: SessionPatch): string | null {
  const id: unknown = JSON.parse(patch.get(USER_KEY) ?? 'null');
  return typeof id === 'string' || typeof id === 'number' ? String(id) : null;
}

function assignments(patch: SessionPatch, seconds: number): Fragment {
  const keys = [...patch.keys()].map(escapeKey);
  const user = patch.has(USER_KEY) ? userOf(patch) : sql`s.user_id`;
  return sql`data = (s.data - ${keys}::text[]) || ${added(patch)}, user_id = ${user}, expires_at = ${expiry(seconds)}`;
}
