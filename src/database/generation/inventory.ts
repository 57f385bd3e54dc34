import type { CreationListener } from '../migrations/migration-database.js';
import { IS_APPLICATIONS, schemaOf } from '../schema/catalog.js';
import type { TableName } from '../schema/ddl.js';
import type { Constraint } from '../schema/shapes.js';
import type { Executor } from '../types.js';

type Kind = 'table' | 'column' | Constraint['kind'];

// A comment follows its object through renames and changes of type.
const MARK = "'railkeep:managed'";

const OBJECTS = `
  select ${schemaOf('t')}, t.relname, o.kind, o.name, o.comment = ${MARK}
  from pg_class t cross join lateral (
    select 'table', '', obj_description(t.oid, 'pg_class')
    union all select 'column', attname, col_description(t.oid, attnum) from pg_attribute where attrelid = t.oid
    union all select 'index', c.relname, obj_description(c.oid, 'pg_class')
      from pg_index i join pg_class c on c.oid = i.indexrelid where i.indrelid = t.oid
    union all select case contype when 'c' then 'check' else 'foreign key' end, conname,
        obj_description(oid, 'pg_constraint')
      from pg_constraint where conrelid = t.oid and contype in ('c', 'f')
  ) o (kind, name, comment)
  where t.relkind in ('r', 'p', 'v', 'm', 'f') and ${IS_APPLICATIONS}`;

/** Marks, on the scratch database, what the methods of `db` create, as opposed to raw SQL. */
export function markManaged(executor: Executor): CreationListener {
  return (object) => executor.execute(`comment on ${object} is ${MARK}`);
}

/** Everything that the migrations have built, whether or not a definition can express it. */
export class Inventory {
  readonly #managed = new Map<string, boolean>();

  static async read(executor: Executor): Promise<Inventory> {
    const inventory = new Inventory();
    for (const row of (await executor.execute(OBJECTS)).rows) {
      inventory.#managed.set(JSON.stringify(row.slice(0, 4)), row[4] === true);
    }
    return inventory;
  }

  has(table: TableName, kind: Kind, name = ''): boolean {
    return this.#find(table, kind, name) !== undefined;
  }

  /** Whether it is for the models to keep or remove. What raw SQL made is its author's. */
  isManaged(table: TableName, kind: Kind, name = ''): boolean {
    return this.#find(table, kind, name) === true;
  }

  #find(table: TableName, kind: Kind, name: string): boolean | undefined {
    return this.#managed.get(JSON.stringify([table.schema, table.name, kind, name]));
  }
}
