import type { Database, StatementResult, Transaction } from '../../database/types.js';
import { TestError } from '../errors.js';
import type { MemoryTables, Undo } from './memory-tables.js';

const refuse = (): Promise<never> =>
  Promise.reject(
    new TestError('The record store runs no scripts or migrations. Use useTestApp() for those.'),
  );

/** The tables, as the record layer sees a database. Transactions can be undone, but are not isolated. */
export function memoryDatabase(tables: MemoryTables): Database {
  const executor =
    (undos: Undo[]) =>
    async (sql: string, parameters: readonly unknown[] = []): Promise<StatementResult> =>
      tables.execute(sql, parameters, undos);

  async function begin(): Promise<Transaction> {
    const undos: Undo[] = [];
    const undoingFrom = (first: number) => async (): Promise<void> => {
      for (const undo of undos.splice(first).reverse()) undo();
    };
    return {
      failure: undefined,
      execute: executor(undos),
      executeScript: refuse,
      savepoint: async () => ({ release() {}, rollback: undoingFrom(undos.length) }),
      commit: async () => void undos.splice(0),
      rollback: undoingFrom(0),
    };
  }

  return {
    embedded: false,
    execute: executor([]),
    executeScript: refuse,
    withConnection: refuse,
    begin,
    async close() {},
  };
}
