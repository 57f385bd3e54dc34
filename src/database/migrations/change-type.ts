import { DatabaseError, DataLossError, SchemaMismatchError } from '../errors.js';
import { objectRows } from '../kysely.js';
import { type TableName, tableSql } from '../schema/ddl.js';
import { shortType } from '../schema/read-schema.js';
import { labelOf } from '../schema/shapes.js';
import { quoteIdentifier, quoteLiteral } from '../sql.js';
import type { Executor } from '../types.js';

interface Conversion {
  readonly from: string;
  /** The new type with no length or precision: a cast to the whole type would cut values short. */
  readonly base: string;
  readonly sameBase: boolean;
  readonly castsForth: boolean;
  readonly castsBack: boolean;
  /** Whether text is being read as a type that takes all of it or refuses it. */
  readonly parsesText: boolean;
}

const CONVERSION = `
  select format_type(a.atttypid, a.atttypmod) as "from",
    format_type(n.oid, -1) as "base",
    o.oid = n.oid as "sameBase",
    exists (select from pg_cast where castsource = o.oid and casttarget = n.oid) as "castsForth",
    exists (select from pg_cast where castsource = n.oid and casttarget = o.oid) as "castsBack",
    o.typcategory = 'S' and n.typcategory <> 'S' and n.typname not in ('date', 'time', 'timetz') as "parsesText"
  from pg_attribute a, pg_type o, pg_type n
  where a.attrelid = $1::regclass and a.attname = $2 and o.oid = a.atttypid and n.oid = $3::regtype`;

/** Converts a column in place, and refuses if any row's value would be cut, rounded or otherwise lost. */
export async function changeType(
  executor: Executor,
  table: TableName,
  column: string,
  type: string,
): Promise<void> {
  const label = `${labelOf(table)}.${column}`;
  const [conversion] = objectRows<Conversion>(
    await executor.execute(CONVERSION, [tableSql(table), column, type]),
  );
  if (conversion === undefined)
    throw new SchemaMismatchError(`There is no column "${label}". Check its name.`);
  const name = quoteIdentifier(column);
  const converted = cast(name, conversion.base, conversion.sameBase || conversion.castsForth);

  if (!widensText(shortType(conversion.from), type)) {
    const stored = `${converted}::${type}`;
    // "1.5" may become 1.50, so text is held to what it means. Any other value must survive the way back.
    const [before, after] = conversion.parsesText
      ? [converted, stored]
      : [name, cast(stored, conversion.from, conversion.sameBase || conversion.castsBack)];
    const refusal = (cause?: unknown): DataLossError =>
      new DataLossError(
        `"${label}" has values that ${type} cannot hold exactly. Correct those rows first, or say how to ` +
          `convert them: changeColumn's "using" option takes an SQL expression, such as ${stored}.`,
        { cause },
      );
    // No row may change between the check and the conversion. LOCK alone would need a transaction.
    await executor.execute(`do ${quoteLiteral(`begin lock table ${tableSql(table)}; end`)}`);
    const { rowCount } = await executor
      .execute(`select from ${tableSql(table)} where to_jsonb(${before}) <> to_jsonb(${after}) limit 1`)
      .catch((error: unknown) => {
        throw error instanceof DatabaseError && error.sqlState?.startsWith('22') ? refusal(error) : error;
      });
    if (rowCount > 0) throw refusal();
  }
  const using = conversion.sameBase ? '' : ` using ${converted}`;
  await executor.execute(`alter table ${tableSql(table)} alter column ${name} type ${type}${using}`);
}

function cast(value: string, type: string, directly: boolean): string {
  return directly ? `${value}::${type}` : `${value}::text::${type}`;
}

// The commonest change needs no look at the rows.
function widensText(from: string, to: string): boolean {
  const lengthOf = (type: string): number =>
    type === 'text' ? Infinity : Number(/^varchar\((\d+)\)$/.exec(type)?.[1]);
  return lengthOf(to) >= lengthOf(from);
}
