import type { DedicatedConnection, Transaction } from './types.js';

/** Runs `work` in a transaction, which ends as `ending` says unless `work` throws. */
export async function inTransaction<T>(
  source: Pick<DedicatedConnection, 'begin'>,
  work: (transaction: Transaction) => Promise<T>,
  ending: 'commit' | 'rollback' = 'commit',
): Promise<T> {
  const transaction = await source.begin();
  try {
    const result = await work(transaction);
    await transaction[ending]();
    return result;
  } finally {
    await transaction.rollback();
  }
}
