import type { Executor } from '../types.js';
import { IS_APPLICATIONS, TABLE_DEFINITION } from './catalog.js';
import type { TableDefinition } from './definitions.js';

export const MIGRATION_TABLE = 'railkeep_migrations';
export const SESSION_TABLE = 'railkeep_sessions';
export const RATE_LIMIT_TABLE = 'railkeep_rate_limits';

/**
 * The tables of a live database, by name. What a definition cannot express, such as a GIN index, is left
 * out, and tables in the default schema have no `schema`.
 */
export function readSchema(executor: Executor): Promise<TableDefinition[]> {
  const isTable = "t.relkind in ('r', 'p') and not t.relispartition";
  const isRailkeeps = `t.relname in ('${MIGRATION_TABLE}', '${SESSION_TABLE}', '${RATE_LIMIT_TABLE}')`;
  return readTables(executor, `${isTable} and not ${isRailkeeps} and ${IS_APPLICATIONS}`);
}

/** Views and foreign tables: a model can map them, but they have only columns. */
export function readViews(executor: Executor): Promise<TableDefinition[]> {
  return readTables(executor, `t.relkind in ('v', 'm', 'f') and ${IS_APPLICATIONS}`);
}

export function readTemporaryTables(executor: Executor): Promise<TableDefinition[]> {
  return readTables(executor, "t.relkind = 'r' and t.relnamespace = pg_my_temp_schema()");
}

async function readTables(executor: Executor, condition: string): Promise<TableDefinition[]> {
  const { rows } = await executor.execute(
    `select ${TABLE_DEFINITION} from pg_class t where ${condition}
     order by t.relname, t.relnamespace::regnamespace::text`,
  );
  return rows.map(([json]) => {
    const table = json as TableDefinition;
    return {
      ...table,
      columns: table.columns.map((column) => ({ ...column, type: shortType(column.type) })),
    };
  });
}

/** A type as people write it: `varchar(20)` for `character varying(20)`. */
export function shortType(type: string): string {
  return type
    .replace(/^character varying\b/, 'varchar')
    .replace(/^(timestamp|time)(\(\d\))? with time zone/, '$1tz$2')
    .replace(/ without time zone/, '');
}

export async function currentSchema(executor: Executor): Promise<string | undefined> {
  const { rows } = await executor.execute('select current_schema()');
  return (rows[0]?.[0] as string | null) ?? undefined;
}
