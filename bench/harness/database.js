import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import pg from 'pg';

/** The links that the logged-in user owns, which the form post edits. The list shows others. */
export const OWN_LINKS = { first: 1001, count: 1000 };

async function withClient(url, use) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return await use(async (text, values) => (await client.query(text, values)).rows);
  } finally {
    await client.end();
  }
}

/** Calls `use` with a database of its own on the server, so that nothing else there is touched. */
export function withEmptyDatabase(serverUrl, use) {
  const name = `railkeep_bench_${randomBytes(4).toString('hex')}`;
  const url = Object.assign(new URL(serverUrl), { pathname: name }).href;
  return withClient(serverUrl, async (onServer) => {
    await onServer(`create database ${name}`);
    try {
      return await withClient(url, (query) => use({ url, query }));
    } finally {
      await onServer(`drop database ${name} with (force)`);
    }
  });
}

export function withDatabase(serverUrl, use) {
  return withEmptyDatabase(serverUrl, async (database) => {
    await database.query(readFileSync(new URL('schema.sql', import.meta.url), 'utf8'));
    await database.query('vacuum analyze');
    return use(database);
  });
}

/** Makes the table of items hold exactly `count` rows. */
export async function fillItems({ query }, count) {
  await query('truncate items restart identity');
  if (count === 0) return;
  await query(
    `insert into items (name, description, category, quantity, weight, active, added_at)
     select 'Item ' || n, 'What there is to say about item number ' || n, 'category ' || n % 20, n % 1000,
       n / 4.0, n % 2 = 0, timestamptz '2024-01-01Z' + n * interval '1 second'
     from generate_series(1, $1::integer) n`,
    [count],
  );
  await query('vacuum analyze items');
}

/** Whether a statement or a transaction of a contender is under way. */
export async function isBusy({ query }) {
  const others = await query(
    `select from pg_stat_activity where datname = current_database() and backend_type = 'client backend'
     and pid <> pg_backend_pid() and state <> 'idle'`,
  );
  return others.length > 0;
}
