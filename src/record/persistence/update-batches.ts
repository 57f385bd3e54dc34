import { getOrCreate } from '../../support/objects.js';
import type { Column, Mapping } from '../mapping/mapping.js';
import { columnsOf } from '../mapping/navigation.js';
import type { IndexOptions } from '../mapping/options.js';
import { uniqueColumns } from '../mapping/unique-index.js';
import { changedColumns } from '../state/changes.js';
import { batchesOf, type Placed } from './insert.js';

const LEAST_TO_BATCH = 8;

/** Splits edited records into those that one statement can update. The others keep their order, one to a batch. */
export function updateBatchesOf<T extends Placed>(records: readonly T[]): T[][] {
  if (records.length < LEAST_TO_BATCH) return records.map((record) => [record]);
  const together = batchesOf(records).flatMap(alikeIn);
  const batched = new Set(together.flat());
  return [...records.filter((record) => !batched.has(record)).map((record) => [record]), ...together];
}

function alikeIn<T extends Placed>(records: readonly T[]): T[][] {
  // Two objects for one row must not meet in one statement, where the database would apply only one.
  if (new Set(records.map(({ state }) => state.identity)).size < records.length) return [];
  const alone = writtenAlone(records[0]!.state.mapping);
  const groups = new Map<string, T[]>();
  for (const record of records) {
    const changed = changedColumns(record.state);
    if (changed.some((column) => alone.has(column))) continue;
    getOrCreate(groups, changed.map(({ index }) => index).join(), () => []).push(record);
  }
  return [...groups.values()].filter((group) => group.length >= LEAST_TO_BATCH);
}

/** A unique value must be given up before another row takes it, and one statement takes its rows in no order. */
function writtenAlone(mapping: Mapping): Set<Column> {
  const indexes = uniqueIndexesOf(mapping);
  // Any column may bring a row under a partial index.
  if (indexes.some(({ where }) => where !== undefined)) return new Set(mapping.columns);
  const isAlone = ({ options, source, type }: Column): boolean =>
    type.sqlType.endsWith(']') || !!(source.kind === 'reference' ? source.relation.options : options).unique;
  return new Set([
    ...mapping.columns.filter(isAlone),
    ...mapping.uniques.flatMap((unique) => uniqueColumns(mapping, unique)),
    ...indexes.flatMap(({ on }) => on.flatMap((property) => columnsOf(mapping, property))),
  ]);
}

function uniqueIndexesOf({ base, options }: Mapping): IndexOptions[] {
  return [...(base ? uniqueIndexesOf(base) : []), ...(options.indexes ?? []).filter(({ unique }) => unique)];
}
