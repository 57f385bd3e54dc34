import { compile, type Fragment, sql } from '../../database/fragments.js';
import { getOrCreate } from '../../support/objects.js';
import { errorsOf } from '../../validation/error-list.js';
import { messageFor } from '../../validation/friendly-name.js';
import type { UniqueDeclaration } from '../mapping/declarations.js';
import type { Column, Mapping } from '../mapping/mapping.js';
import { uniqueColumns } from '../mapping/unique-index.js';
import { equalTo } from '../query/comparisons.js';
import { selectSql } from '../query/select.js';
import { Source } from '../query/source.js';
import { type Expression, unscopedSpec } from '../query/spec.js';
import { isColumnChanged, readColumn } from '../state/columns.js';
import { identityOf, keyInRow } from '../state/keys.js';
import type { RecordState } from '../state/record-state.js';
import { isNothing } from '../state/stored-values.js';
import { read } from '../unit/statements.js';
import type { Node } from './graph.js';
import { batchesOf } from './insert.js';

interface Question {
  readonly state: RecordState;
  readonly unique: UniqueDeclaration;
  readonly database: string;
}

// Each question is a branch of one union, which PostgreSQL plans by recursion.
const QUESTIONS_PER_STATEMENT = 200;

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
  const questions: Question[] = [];
  const changing = new Map<UniqueDeclaration, RecordState[]>();
  for (const { state, database } of nodes) {
    for (const unique of state.mapping.uniques) {
      const columns = uniqueColumns(state.mapping, unique);
      if (!state.isNew && !columns.some((column) => isColumnChanged(state, column))) continue;
      if (!state.isNew) getOrCreate(changing, unique, () => []).push(state);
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
      if (!parents.some(Boolean)) questions.push({ state, unique, database });
    }
  }
  for (const batch of batchesOf(questions)) {
    const { state, database } = batch[0]!;
    const isHere = (other: RecordState): boolean =>
      other.database === database && other.mapping.rootType === state.mapping.rootType;
    const identities = (states: readonly RecordState[]): Set<unknown> =>
      new Set(states.filter(isHere).map(({ identity }) => identity));
    const gone = identities(leaving);
    const givingUp = new Map([...changing].map(([unique, states]) => [unique, identities(states)]));
    for (const [question, holders] of await holdersOf(batch)) {
      const keeps = (holder: unknown): boolean =>
        !gone.has(holder) && !givingUp.get(question.unique)?.has(holder);
      if (holders.some(keeps)) reportTaken(question.state, question.unique);
    }
  }
}

/** The identities of the rows that have each value now. The questions are of one class and one database. */
async function holdersOf(questions: readonly Question[]): Promise<Map<Question, unknown[]>> {
  const { state, database } = questions[0]!;
  const { key } = state.mapping;
  const holders = new Map<Question, unknown[]>();
  for (let first = 0; first < questions.length; first += QUESTIONS_PER_STATEMENT) {
    const asked = questions.slice(first, first + QUESTIONS_PER_STATEMENT);
    const { rows } = await read(database, compile(sql.join(asked.map(holdersSql), ' union all ')));
    for (const row of rows)
      getOrCreate(holders, asked[Number(row.at(-1))]!, () => []).push(identityOf(key, keyInRow(key, row)));
  }
  return holders;
}

function isDue(state: RecordState, unique: UniqueDeclaration, columns: readonly Column[]): boolean {
  if (columns.some(({ property }) => errorsOf(state.record).on(property).length > 0)) return false;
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

function holdersSql({ state, unique }: Question, number: number): Fragment {
  const columns = uniqueColumns(state.mapping, unique);
  const mapping = highestWith(state.mapping, columns);
  const conditions = columns.map((column): Expression => {
    const value = readColumn(state, column) ?? null;
    if (unique.ignoreCase && column.property === unique.property) {
      return (source) => sql`lower(${sql.raw(source.column(column))}) = lower(${value})`;
    }
    return (source) => equalTo(column, value, column.property)(sql.raw(source.column(column)));
  });
  const list = [...mapping.key.map((column) => new Source(mapping).column(column)), number];
  // The index knows nothing of default scopes or of subclasses, so neither may the rule.
  return selectSql({ ...unscopedSpec(mapping), conditions }, sql.raw(list.join(', ')));
}

function highestWith(mapping: Mapping, columns: readonly Column[]): Mapping {
  const { base } = mapping;
  return base && columns.every(({ table }) => base.tables.includes(table))
    ? highestWith(base, columns)
    : mapping;
}
