import { qualifiedName } from '../../database/sql.js';
import { plural, snakeCase } from '../../support/naming.js';
import { lineageOf } from '../../support/objects.js';
import type { AbstractClass } from '../../support/types.js';
import { classDeclarationOf, isRecordClass } from './declarations.js';
import type { Table } from './mapping.js';

/** The conventions that apply to every class. */
export interface Naming {
  readonly pluralizeTables: boolean;
}

export function table(schema: string | undefined, name: string): Table {
  return { schema, name, sql: qualifiedName(schema, name) };
}

/** The table that holds the columns which a mapped class itself declares. */
export function tableOf(type: AbstractClass, naming: Naming): Table {
  const root = lineageOf(type).find(isRecordClass) ?? type;
  const rootOptions = classDeclarationOf(root)?.options;
  const owner = rootOptions?.inheritance === 'joinedTables' ? type : root;
  const options = classDeclarationOf(owner)?.options;
  const conventional = snakeCase(naming.pluralizeTables ? plural(owner.name) : owner.name);
  return table(options?.schema ?? rootOptions?.schema, options?.table ?? conventional);
}
