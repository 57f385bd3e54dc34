import type { ColumnField, Mapping } from '../mapping/mapping.js';
import { fieldValue } from './columns.js';

/** Sets the properties of a record that are stored in its row and are not lazy. */
export type RowReader = (record: object, row: readonly unknown[]) => void;

export const isLazy = (field: ColumnField): boolean =>
  field.kind === 'value' && field.column.options.lazy === true;

/** A function for each class sets properties by name, which the engine does far faster than by a variable. */
export function compileRowReader({ columnFields }: Mapping): RowReader {
  const lines = columnFields.map((field, at) => {
    if (isLazy(field)) return '';
    const property = `record[${JSON.stringify(field.name)}]`;
    if (field.kind === 'embedded') return `${property} = fieldValue(fields[${at}], row);`;
    const stored = `row[${field.column.index}]`;
    if (!field.column.type.fromDatabase) return `${property} = ${stored};`;
    return `${property} = ${stored} === null ? null : types[${at}].fromDatabase(${stored});`;
  });
  const types = columnFields.map((field) => (field.kind === 'value' ? field.column.type : undefined));
  // oxlint-disable-next-line typescript/no-implied-eval -- only quoted property names and numbers go into it
  const create = new Function(
    'fields',
    'types',
    'fieldValue',
    `return (record, row) => {\n${lines.join('\n')}\n};`,
  );
  return create(columnFields, types, fieldValue) as RowReader;
}
