import { beforeEach } from 'vitest';
import type { Databases } from '../../database/databases.js';
import { activeConnection, isConnected, setActiveConnection } from '../../record/connection.js';
import { onRecord } from '../../record/hooks.js';
import { automaticValue } from '../../record/persistence/insert.js';
import { loadForCohort } from '../../record/query/load-relations.js';
import { repository } from '../../record/repository.js';
import { readColumn } from '../../record/state/columns.js';
import { stateOf } from '../../record/state/state-of.js';
import { toParameter } from '../../record/state/stored-values.js';
import type { Values } from '../../record/types.js';
import { currentUnitOfWork } from '../../record/unit-of-work.js';
import type { AbstractClass } from '../../support/types.js';
import { TestError } from '../errors.js';
import { memoryDatabase } from './memory-database.js';
import { MemoryTables } from './memory-tables.js';

/** Stands in for the database in a unit test. It is empty at the start of each. */
export interface RecordStore {
  /** Makes `find` give a record with these values, and gives it. No rule or save hook runs, and it is not `saved`. */
  stub<T extends object>(type: AbstractClass<T>, values?: NoInfer<Values<T>>): Promise<T>;
  /** The records that were saved, in order, in units of work that have committed. */
  readonly saved: readonly object[];
  readonly deleted: readonly object[];
}

/**
 * Lets the tests of this file or `describe` block find and save records with no database, and no driver loaded.
 *
 * @example
 * const store = useRecordStore();
 *
 * test('publishing saves the post', async () => {
 *   await store.stub(Post, { id: 7, title: 'Hello' });
 *   await new Publisher().publish(7);
 *   expect(store.saved).toMatchObject([{ id: 7, published: true }]);
 * });
 */
export function useRecordStore(): RecordStore {
  const saved: object[] = [];
  const deleted: object[] = [];
  let tables: MemoryTables | undefined;

  beforeEach(({ task }) => {
    if (task.concurrent) throw new TestError('Tests that share a record store cannot be concurrent.');
    saved.length = deleted.length = 0;
    const previous = isConnected() ? activeConnection() : undefined;
    const database = memoryDatabase((tables = new MemoryTables()));
    const databases = { names: ['default'], primary: () => database, replica: () => database };
    setActiveConnection({
      databases: databases as unknown as Databases,
      loadRelation: loadForCohort,
      report: (error, during) => console.error(`${during} failed`, error),
    });
    const noteIn = (list: object[]) => (record: object) =>
      currentUnitOfWork().afterCommit(() => list.push(record));
    const stops = [
      onRecord('beforeSave', (record) => tables?.declare(record.constructor as AbstractClass)),
      onRecord('afterSave', noteIn(saved)),
      onRecord('afterDelete', noteIn(deleted)),
    ];
    return () => {
      for (const stop of stops) stop();
      tables = undefined;
      setActiveConnection(previous);
    };
  });

  async function stub<T extends object>(type: AbstractClass<T>, values: Values<T> = {}): Promise<T> {
    const into = tables;
    if (!into)
      throw new TestError('The record store is empty for each test. Stub inside one, or in beforeEach.');
    into.declare(type);
    const state = stateOf(repository(type).build(values));
    const { columns, key, table } = state.mapping;
    const row = columns.map(
      (column) =>
        readColumn(state, column) ??
        (column.generated === 'identity' ? into.nextId() : automaticValue(column, new Date())),
    );
    const entries = columns.map((column) => [column.name, toParameter(column.type, row[column.index])]);
    into.add(table.sql, Object.fromEntries(entries));
    const parts = key.map(({ index }) => row[index]);
    return repository(type)
      .query()
      .unscoped()
      .find((parts.length === 1 ? parts[0] : parts) as never);
  }

  return { stub, saved, deleted };
}
