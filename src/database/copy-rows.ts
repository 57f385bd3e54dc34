import { inTransaction } from './in-transaction.js';
import { IS_APPLICATIONS } from './schema/catalog.js';
import { MIGRATION_TABLE, RATE_LIMIT_TABLE, SESSION_TABLE } from './schema/read-schema.js';
import type { Database, Executor } from './types.js';

const BATCH = 200;

const TABLES = `
  select t.oid::regclass::text from pg_class t
  where t.relkind = 'r' and ${IS_APPLICATIONS}
    and t.relname not in ('${MIGRATION_TABLE}', '${SESSION_TABLE}', '${RATE_LIMIT_TABLE}')
  order by 1`;

const COLUMNS = `
  select quote_ident(attname), format_type(atttypid, atttypmod) from pg_attribute
  where attrelid = $1::regclass and attnum > 0 and not attisdropped and attgenerated = '' order by attnum`;

// Pairs of statements: one lifts what would refuse rows out of order or act on them, and one puts it back.
const OBSTACLES = `
  select format('alter table %s drop constraint %I', t.oid::regclass, c.conname),
    format('alter table %s add constraint %I %s', t.oid::regclass, c.conname, pg_get_constraintdef(c.oid))
  from pg_constraint c join pg_class t on t.oid = c.conrelid
  where c.contype = 'f' and c.conparentid = 0 and ${IS_APPLICATIONS}
  union all
  select format('alter table %s disable trigger %I', t.oid::regclass, g.tgname),
    format('alter table %s enable %s trigger %I', t.oid::regclass, case g.tgenabled when 'A' then 'always' end, g.tgname)
  from pg_trigger g join pg_class t on t.oid = g.tgrelid
  where t.relkind = 'r' and not g.tgisinternal and g.tgenabled in ('O', 'A') and ${IS_APPLICATIONS}`;

const FINISHING = `
  select case t.relkind
    when 'S' then format('select setval(%L, %s)', t.oid::regclass, pg_sequence_last_value(t.oid))
    else format('refresh materialized view %s', t.oid::regclass) end
  from pg_class t
  where ${IS_APPLICATIONS} and case t.relkind
    when 'S' then pg_sequence_last_value(t.oid) is not null and not starts_with(t.relname, '${MIGRATION_TABLE}')
    else t.relkind = 'm' and t.relispopulated end
  order by t.oid`;

const texts = async (executor: Executor, sql: string, ...parameters: string[]): Promise<string[][]> =>
  (await executor.execute(sql, parameters)).rows as string[][];

/** The application's tables that have rows. */
export async function tablesWithRows(database: Executor): Promise<string[]> {
  const filled: string[] = [];
  for (const table of (await texts(database, TABLES)).flat()) {
    if ((await database.execute(`select from ${table} limit 1`)).rowCount > 0) filled.push(table);
  }
  return filled;
}

/**
 * Replaces the rows of `target` with those of `source`, which has the same tables, in one transaction.
 * Gives the count for each table.
 */
export async function copyRows(source: Database, target: Database): Promise<Map<string, number>> {
  const tables = (await texts(source, TABLES)).flat();
  const counts = new Map<string, number>();
  if (tables.length === 0) return counts;
  await inTransaction(target, async (to) => {
    await to.executeScript('set local statement_timeout = 0');
    const obstacles = await texts(to, OBSTACLES);
    for (const [lift] of obstacles) await to.execute(lift!);
    await to.executeScript(`set constraints all immediate; truncate ${tables.join(', ')}`);
    for (const table of tables)
      counts.set(table, await inTransaction(source, (from) => copyTable(table, from, to)));
    for (const [, restore] of obstacles) await to.execute(restore!);
    for (const statement of (await texts(source, FINISHING)).flat()) await to.execute(statement);
  });
  return counts;
}

/** Values travel as PostgreSQL's own text, so that none is rounded or reformatted on the way. */
async function copyTable(table: string, from: Executor, to: Executor): Promise<number> {
  const columns = await texts(from, COLUMNS, table);
  const list = (item: (name: string, type: string, index: number) => string): string =>
    columns.map(([name, type], index) => item(name!, type!, index)).join(', ');
  const insert = `
    insert into ${table} (${list((name) => name)}) overriding system value
    select ${list((name, type) => `${name}::${type}`)}
    from unnest(${list((_name, _type, index) => `$${index + 1}::text[]`)}) as given (${list((name) => name)})`;
  await from.execute(
    `declare copied cursor for select ${list((name) => `${name}::text`)} from only ${table}`,
  );
  for (let count = 0; ;) {
    const { rows } = await from.execute(`fetch ${BATCH} from copied`);
    if (rows.length === 0) return count;
    const byColumn = columns.map((_column, index) => rows.map((row) => row[index]));
    count += (await to.execute(insert, byColumn)).rowCount;
  }
}
