import { ConstraintError, UniqueViolationError } from '../../database/errors.js';
import type { CompiledSql } from '../../database/fragments.js';
import { constraintName } from '../../database/sql.js';
import type { StatementResult } from '../../database/types.js';
import type { UniqueDeclaration } from '../mapping/declarations.js';
import type { Mapping } from '../mapping/mapping.js';
import { uniqueIndexOf } from '../mapping/unique-index.js';
import { write } from '../unit/statements.js';
import type { Unit } from '../unit/unit.js';

/** Writes rows of a class. A broken constraint is reported by the properties that it is about. */
export async function writeRows(
  unit: Unit,
  mapping: Mapping,
  database: string,
  statement: CompiledSql,
): Promise<StatementResult> {
  try {
    return await write(unit, database, statement);
  } catch (error) {
    if (error instanceof ConstraintError) nameProperties(error, mapping);
    throw error;
  }
}

function nameProperties(error: ConstraintError, mapping: Mapping): void {
  const atFault = mapping.columns.filter(({ table, name }) => {
    if (table.name !== error.table) return false;
    const checks = ['check', 'enum'].map((suffix) => constraintName(table.name, [name], suffix));
    return error.columns.includes(name) || checks.includes(error.constraint ?? '');
  });
  error.model = mapping.name;
  error.properties = [...new Set(atFault.map(({ property }) => property))];
  const subjects = error.properties.map((property) => `${mapping.name}.${property}`);
  error.message = `${subjects.join(', ') || mapping.name}: ${error.message}`;
}

/** The `@ValidateIsUnique` that an error is a breach of, if any. A legacy index is known by its columns. */
export function brokenUnique(mapping: Mapping, error: unknown): UniqueDeclaration | undefined {
  if (!(error instanceof UniqueViolationError) || error.model !== mapping.name) return undefined;
  return mapping.uniques.find((unique) => {
    const { name, columns } = uniqueIndexOf(mapping, unique);
    return name === error.constraint || columns.toSorted().join() === error.columns.toSorted().join();
  });
}
