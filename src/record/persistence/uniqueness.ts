import { sql } from 'kysely';
import { compile, not, type Sql } from '../../database/fragments.js';
import { getOrCreate } from '../../support/objects.js';
import { errorsOf } from '../../validation/error-list.js';
import { messageFor } from '../../validation/friendly-name.js';
import type { UniqueDeclaration } from '../mapping/declarations.js';
import type { Column, Mapping } from '../mapping/mapping.js';
import { uniqueColumns } from '../mapping/unique-index.js';
import { equalTo } from '../query/comparisons.js';
import { selectSql } from '../query/select.js';
import { type Expression, holdsKeys, unscopedSpec } from '../query/spec.js';
import { isColumnChanged, readColumn } from '../state/columns.js';
import { storedKey } from '../state/keys.js';
import type { RecordState } from '../state/record-state.js';
import { isNothing } from '../state/stored-values.js';
import { read } from '../unit/statements.js';
import type { Node } from './graph.js';

interface Question {
  readonly state: RecordState;
  readonly unique: UniqueDeclaration;
  readonly isTaken: Sql;
}

// Each question is one column of the answer, and a row holds at most 1,664.
const QUESTIONS_PER_STATEMENT = 500;

export function reportTaken({ record }: RecordState, { property, message }: UniqueDeclaration): void {
  errorsOf(record).add(property, message ?? messageFor(record, property, 'is already taken'));
}

/** Applies `@ValidateIsUnique` to records together: against each other, and in one query against the database. */
export async function checkUniqueness(
  nodes: readonly Node[],
  leaving: readonly RecordState[],
): Promise<void> {
  const seen = new Map<UniqueDeclaration, Set<string>>();
  const numbers = new Map<unknown, number>();
  const numberOf = (thing: unknown): number => getOrCreate(numbers, thing, () => numbers.size);
  const questions = new Map<string, Question[]>();
  for (const { state, database } of nodes) {
    for (const unique of state.mapping.uniques) {
      const columns = uniqueColumns(state.mapping, unique);
      if (!isDue(state, unique, columns)) continue;
      const parents = columns.map((column) => unsavedTargetOf(state, column));
      const texts = columns.map((column, at) =>
        parents[at] ? numberOf(parents[at]) : textOf(state, column, unique),
      );
      const signature = JSON.stringify([database, ...texts]);
      const signatures = getOrCreate(seen, unique, () => new Set<string>());
      if (signatures.has(signature)) reportTaken(state, unique);
      signatures.add(signature);
      // No stored row can point to a record that is not stored yet.
      if (parents.some(Boolean)) continue;
      getOrCreate(questions, database, () => []).push({
        state,
        unique,
        isTaken: takenSql(state, unique, columns, leaving),
      });
    }
  }
  for (const [database, all] of questions) {
    for (let first = 0; first < all.length; first += QUESTIONS_PER_STATEMENT) {
      const asked = all.slice(first, first + QUESTIONS_PER_STATEMENT);
      const { rows } = await read(
        database,
        compile(sql`select ${sql.join(asked.map(({ isTaken }) => isTaken))}`),
      );
      for (const [at, { state, unique }] of asked.entries()) {
        if (rows[0]![at]) reportTaken(state, unique);
      }
    }
  }
}

function isDue(state: RecordState, unique: UniqueDeclaration, columns: readonly Column[]): boolean {
  if (columns.some(({ property }) => errorsOf(state.record).on(property).length > 0)) return false;
  if (!state.isNew && !columns.some((column) => isColumnChanged(state, column))) return false;
  const own = columns.filter((column) => `${column.property}.`.startsWith(`${unique.property}.`));
  return own.some(
    (column) => unsavedTargetOf(state, column) !== undefined || !isNothing(readColumn(state, column)),
  );
}

function unsavedTargetOf(state: RecordState, { source }: Column): RecordState | undefined {
  if (source.kind !== 'reference') return undefined;
  return state
    .association(source.relation)
    .members()
    .find((target) => target.isNew);
}

function textOf(state: RecordState, column: Column, unique: UniqueDeclaration): string | null {
  const value = readColumn(state, column);
  if (isNothing(value)) return null;
  const text = column.type.format(value);
  return unique.ignoreCase && column.property === unique.property ? text.toLowerCase() : text;
}

function takenSql(
  state: RecordState,
  unique: UniqueDeclaration,
  columns: readonly Column[],
  leaving: readonly RecordState[],
): Sql {
  const mapping = highestWith(state.mapping, columns);
  const conditions = columns.map((column): Expression => {
    const value = readColumn(state, column) ?? null;
    if (unique.ignoreCase && column.property === unique.property) {
      return (source) => sql`lower(${sql.raw(source.column(column))}) = lower(${value})`;
    }
    return (source) => equalTo(column, value, column.property)(sql.raw(source.column(column)));
  });
  const exempt = [state, ...leaving].filter(
    (each) => !each.isNew && each.mapping.rootType === mapping.rootType,
  );
  if (exempt.length > 0) {
    conditions.push((source) =>
      not(holdsKeys(source.keyColumns(mapping.key), mapping.key, exempt.map(storedKey))),
    );
  }
  // The index knows nothing of default scopes or of subclasses, so neither may the rule.
  return sql`exists (${selectSql({ ...unscopedSpec(mapping), conditions }, sql`1`)})`;
}

function highestWith(mapping: Mapping, columns: readonly Column[]): Mapping {
  const { base } = mapping;
  return base && columns.every(({ table }) => base.tables.includes(table))
    ? highestWith(base, columns)
    : mapping;
}
