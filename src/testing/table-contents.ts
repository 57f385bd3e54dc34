import { inTransaction } from '../database/in-transaction.js';
import type { Database, Executor } from '../database/types.js';

interface TableContent {
  /** The columns that can be written, quoted and joined. */
  readonly columns: string;
  /** Every row, as the text of an array; null for none. */
  readonly rows: string | null;
}

/** All rows of a database, by quoted table name. */
export type TableContents = ReadonlyMap<string, TableContent>;

const TABLES = `
  select format('%I.%I', nspname, relname), string_agg(quote_ident(attname), ', ' order by attnum)
  from pg_class c
    join pg_namespace n on n.oid = relnamespace
    join pg_attribute on attrelid = c.oid and attnum > 0 and not attisdropped and attgenerated = ''
  where relkind = 'r' and nspname !~ '^pg_' and nspname <> 'information_schema'
    and not exists (select from pg_depend where classid = 'pg_class'::regclass and objid = c.oid and deptype = 'e')
  group by 1`;

const TRIGGERS = `
  select tgrelid::regclass::text, quote_ident(tgname)
  from pg_trigger join pg_class c on c.oid = tgrelid
  where not tgisinternal and tgenabled = 'O' and relkind = 'r'`;

export async function readContents(database: Executor): Promise<TableContents> {
  const tables = (await database.execute(TABLES)).rows as [string, string][];
  if (tables.length === 0) return new Map();
  const selects = tables.map(
    ([table], at) => `select ${at}, array_agg(each_row.*)::text from only ${table} each_row`,
  );
  const found = new Map(
    (await database.execute(selects.join(' union all '))).rows as [number, string | null][],
  );
  return new Map(tables.map(([table, columns], at) => [table, { columns, rows: found.get(at) ?? null }]));
}

/**
 * Puts every table back as it was. A transaction around the test would be cheaper, but inside one an independent
 * unit could not outlive its parent's rollback, and requests could neither overlap nor commit.
 */
export async function restoreContents(database: Database, before: TableContents): Promise<void> {
  const now = await readContents(database);
  if ([...now].every(([table, { rows }]) => rows === (before.get(table)?.rows ?? null))) return;
  const filled = [...now].filter(([, { rows }]) => rows !== null);
  const kept = [...before].filter(([table, { rows }]) => rows !== null && now.has(table));
  const deletions = filled.map(([table]) => `delete from only ${table}`);
  const insertions = kept.map(
    ([table, { columns }], at) =>
      `insert into ${table} (${columns}) overriding system value ` +
      `select ${columns} from unnest($${at + 1}::text::${table}[])`,
  );

  await inTransaction(database, async (transaction) => {
    const triggers = (await transaction.execute(TRIGGERS)).rows as [string, string][];
    const switchTriggers = (verb: string): string[] =>
      triggers.map(([table, name]) => `alter table ${table} ${verb} trigger ${name}`);
    for (const statement of ['set constraints all immediate', ...switchTriggers('disable')]) {
      await transaction.execute(statement);
    }
    await together(transaction, deletions, []);
    await together(
      transaction,
      insertions,
      kept.map(([, { rows }]) => rows),
    );
    for (const statement of switchTriggers('enable')) await transaction.execute(statement);
  });
}

/** As one statement, at whose end foreign keys are checked, so that the order of the tables does not matter. */
async function together(executor: Executor, statements: string[], parameters: unknown[]): Promise<void> {
  if (statements.length === 0) return;
  const steps = statements.map((statement, at) => `step_${at} as (${statement})`);
  await executor.execute(`with ${steps.join(', ')} select 1`, parameters);
}
