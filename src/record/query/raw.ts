import type { Kysely, RawBuilder } from 'kysely';
import { ConstraintError, DatabaseError } from '../../database/errors.js';
import { compile, type CompiledSql, type Fragment, isSql, type Sql } from '../../database/fragments.js';
import { compileStatement, createKysely, objectRows } from '../../database/kysely.js';
import type { StatementResult } from '../../database/types.js';
import { QueryError, ReadOnlyError } from '../errors.js';
import type { Mapping } from '../mapping/mapping.js';
import type { RecordState } from '../state/record-state.js';
import { ambient, currentUnit, withAmbient } from '../unit/ambient.js';
import { atomically } from '../unit/run-unit.js';
import { flushBeforeQuery, write } from '../unit/statements.js';
import { hydrate } from './fetch.js';
import { originOf } from './find.js';
import { selectionOf } from './selection.js';

const WRITE_IN_READ_ONLY_TRANSACTION = '25006';

/**
 * Runs a statement in the current unit of work, and gives its rows as plain objects.
 *
 * @example await runSql(sql<{ total: bigint }>`select count(*) as total from links where status = ${status}`)
 */
export async function runSql<Row = Record<string, unknown>>(statement: RawBuilder<Row>): Promise<Row[]> {
  return objectRows(await runRaw(ambient().database, compileGiven(statement)));
}

/**
 * Kysely, for what queries cannot say. Its statements join whichever unit of work is current when they run.
 *
 * @example await kysely<Tables>().selectFrom('links').select('title').execute()
 */
export function kysely<Tables = Record<string, Record<string, unknown>>>(): Kysely<Tables> {
  const execute = (sql: string, parameters: readonly unknown[] = []): Promise<StatementResult> =>
    runRaw(ambient().database, { sql, parameters });
  return createKysely({ execute });
}

/** Makes records of the rows of a statement, which must select every column that they have. */
export async function findBySql(mapping: Mapping, statement: Sql): Promise<RecordState[]> {
  const origin = originOf(mapping);
  const selection = selectionOf(mapping);
  if (selection.width > selection.columns.length) {
    throw new QueryError(
      `${mapping.name} has subclasses in joined tables. Use query().where(sql\`…\`) instead.`,
    );
  }
  const { rows, columns } = await runRaw(origin.database, compileGiven(statement));
  const positions = selection.columns.map(({ name, property, options }) => {
    const position = columns.indexOf(name);
    if (position !== -1 || options.lazy) return position;
    throw new QueryError(
      `The statement gives no column "${name}" for ${mapping.name}.${property}. Select it.`,
    );
  });
  const arranged = rows.map((row) => positions.map((position) => row[position]));
  return hydrate(mapping, arranged, origin);
}

/** Runs a statement of Railkeep's own on the default database, and gives its rows. */
export async function runOnDefault(statement: Fragment): Promise<unknown[][]> {
  return (await withAmbient({ database: 'default' }, () => runRaw('default', compile(statement)))).rows;
}

function compileGiven(statement: unknown): CompiledSql {
  if (isSql(statement)) return compileStatement(statement);
  throw new QueryError('Write the statement with the `sql` tag, which passes its values as parameters.');
}

/** Nobody can tell what raw SQL does, so it is treated as a write. */
async function runRaw(database: string, statement: CompiledSql): Promise<StatementResult> {
  await flushBeforeQuery();
  const outer = currentUnit();
  try {
    if (outer?.settings.readOnly) return await write(outer, database, statement);
    return await atomically((unit) => write(unit, database, statement));
  } catch (error) {
    if (!(error instanceof DatabaseError)) throw error;
    if (error.sqlState === WRITE_IN_READ_ONLY_TRANSACTION && outer?.settings.readOnly)
      throw new ReadOnlyError();
    if (outer && !(error instanceof ConstraintError)) outer.failure ??= error;
    throw error;
  }
}
