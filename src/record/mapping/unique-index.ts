import type { IndexDefinition } from '../../database/schema/definitions.js';
import { constraintName } from '../../database/sql.js';
import type { UniqueDeclaration } from './declarations.js';
import type { Column, Mapping } from './mapping.js';
import { columnsOf } from './navigation.js';

/** The columns that `@ValidateIsUnique` compares: those of its scope, then its own. */
export function uniqueColumns(mapping: Mapping, { property, scope }: UniqueDeclaration): Column[] {
  return [...scope, property].flatMap((name) => columnsOf(mapping, name));
}

/** The index that makes the rule hold when two saves race. */
export function uniqueIndexOf(mapping: Mapping, unique: UniqueDeclaration): IndexDefinition {
  const own = columnsOf(mapping, unique.property);
  const columns = uniqueColumns(mapping, unique).map(({ name }) => name);
  return {
    name: constraintName(own[0]!.table.name, columns, unique.ignoreCase ? 'lower_key' : 'key'),
    columns,
    unique: true,
    ...(unique.ignoreCase && { lowerCase: own.map(({ name }) => name) }),
  };
}
