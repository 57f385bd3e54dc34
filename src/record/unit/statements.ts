import type { CompiledSql } from '../../database/fragments.js';
import type { Database, StatementResult } from '../../database/types.js';
import { getOrCreate } from '../../support/objects.js';
import { activeConnection } from '../connection.js';
import { UnitOfWorkError } from '../errors.js';
import { ambient, currentUnit, openUnit } from './ambient.js';
import { logged } from './statement-log.js';
import { UnitTransaction } from './unit-transaction.js';
import type { Unit } from './unit.js';

/** Runs a statement that changes nothing: in the unit's transaction if it has one, else on its own. */
export function read(database: string, { sql, parameters }: CompiledSql): Promise<StatementResult> {
  const unit = currentUnit();
  if (unit && (unit.settings.isolation || unit.transactions.has(database))) {
    return transactionOf(unit, database).read(unit, sql, parameters);
  }
  const { databases } = activeConnection();
  const source = unit?.settings.replicas ? databases.replica(database) : databases.primary(database);
  if (unit) refuseSelfDeadlock(unit, database, source);
  return logged(sql, parameters, (timed) => timed(source));
}

/** Runs a statement in the unit's transaction, which begins now if it has not yet. */
export function write(
  unit: Unit,
  database: string,
  { sql, parameters }: CompiledSql,
): Promise<StatementResult> {
  const transaction = transactionOf(unit, database);
  if (unit.turn.tryTake()) return transaction.write(unit, sql, parameters);
  return unit.turn.take().then(() => transaction.write(unit, sql, parameters));
}

/** The innermost unit whose uncommitted writes a read sees now. What was read is wrong if it rolls back. */
export function writerTo(database: string): Unit | undefined {
  return openUnit()?.transactions.get(database)?.writer;
}

/** Saves the changed records first, if the unit is one that does so before each query. */
export function flushBeforeQuery(): Promise<void> | undefined {
  return ambient().flushPaused ? undefined : currentUnit()?.settings.autoFlush?.();
}

function transactionOf(unit: Unit, database: string): UnitTransaction {
  return getOrCreate(unit.transactions, database, () => {
    const primary = activeConnection().databases.primary(database);
    refuseSelfDeadlock(unit, database, primary);
    return new UnitTransaction(primary, unit.root);
  });
}

function refuseSelfDeadlock(unit: Unit, name: string, database: Database): void {
  if (!database.embedded) return;
  for (let outer = unit.root.startedIn; outer; outer = outer.root.startedIn) {
    if (outer.root.status !== 'open' || !outer.transactions.get(name)?.isOpen) continue;
    throw new UnitOfWorkError(
      'An independent unit of work needs a second connection, because the unit around it has begun writing, ' +
        'and the embedded database has only one. Run it before the first write or in afterCommit(), ' +
        'or use a PostgreSQL server.',
    );
  }
}
