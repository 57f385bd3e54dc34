import { compile, type Fragment, lockClause, sql, whereClause } from '../../database/fragments.js';
import type { StatementResult } from '../../database/types.js';
import { ReadOnlyError, UnitOfWorkError } from '../errors.js';
import type { Mapping } from '../mapping/mapping.js';
import { ambient, currentUnit } from '../unit/ambient.js';
import { read, write } from '../unit/statements.js';
import { orderClause } from './ordering.js';
import { Source } from './source.js';
import { conditionsOf, type QuerySpec } from './spec.js';

/** The database that a class's queries go to just now. */
export const databaseOf = (mapping: Mapping): string => mapping.database ?? ambient().database;

/** A statement that selects `list` from the rows that `spec` finds. */
export function selectSql(spec: QuerySpec, list: Fragment, from?: string): Fragment {
  const source = new Source(spec.mapping);
  const where = whereClause(conditionsOf(spec, source));
  let statement = sql`select ${list} from ${sql.raw(from ?? source.from())}${where}${orderClause(spec.orderings, source)}`;
  if (spec.limit !== undefined) statement = sql`${statement} limit ${spec.limit}`;
  if (spec.offset !== undefined) statement = sql`${statement} offset ${spec.offset}`;
  return spec.lock
    ? sql`${statement}${lockClause(spec.lock, source.alias(spec.mapping.tables[0]))}`
    : statement;
}

/** Runs a `select`. One that locks needs the unit's transaction, which holds the locks. */
export function runSelect(spec: QuerySpec, statement: Fragment, database: string): Promise<StatementResult> {
  if (!spec.lock) return read(database, compile(statement));
  const unit = currentUnit();
  if (!unit) {
    throw new UnitOfWorkError(
      'A lock lasts until its unit of work ends, and there is none. Wrap it in unitOfWork().',
    );
  }
  if (unit.settings.readOnly) throw new ReadOnlyError();
  return write(unit, database, compile(statement));
}
