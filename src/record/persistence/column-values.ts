import { isSql } from '../../database/fragments.js';
import { ErrorList } from '../../validation/error-list.js';
import { ValidationError } from '../../validation/errors.js';
import { messageFor } from '../../validation/friendly-name.js';
import { QueryError } from '../errors.js';
import type { Column, Field, Mapping } from '../mapping/mapping.js';
import { fieldOf } from '../mapping/navigation.js';
import { addressFor } from '../query/filters.js';
import { columnProblem } from './column-rules.js';

/** Values for a bulk write, by column. One may be a piece of SQL. */
export type ColumnValues = Map<Column, unknown>;

/** Reads values given by property. It makes no record, so no relation in memory hears of them. */
export function columnValues(mapping: Mapping, values: object): ColumnValues {
  const found: ColumnValues = new Map();
  for (const [name, value] of Object.entries(values)) collect(mapping, fieldOf(mapping, name), value, found);
  const computed = [...found.keys()].find((column) => !column.insertable);
  if (computed) throw new QueryError(`${mapping.name}.${computed.property} is read-only. Leave it out.`);
  return found;
}

function collect(mapping: Mapping, field: Field, value: unknown, found: ColumnValues): void {
  if (value === undefined) return;
  const label = `${mapping.name}.${field.name}`;
  if (field.kind === 'value') {
    found.set(field.column, value);
  } else if (field.kind === 'embedded' && value === null) {
    for (const column of field.columns) found.set(column, null);
  } else if (field.kind === 'embedded') {
    const holder = { name: field.type.name, fields: field.fields };
    const names = value instanceof field.type ? [...field.fields.keys()] : Object.keys(value as object);
    for (const name of names)
      collect(mapping, fieldOf(holder, name), Reflect.get(value as object, name), found);
  } else if (field.kind === 'reference') {
    const address = value === null ? null : addressFor(field, value, label);
    if (address === undefined)
      throw new QueryError(`The value for ${label} must be a saved record, or its key.`);
    const parts = address ? [...address.key, address.tag] : [];
    for (const [at, column] of field.columns.entries()) found.set(column, parts[at] ?? null);
  } else {
    throw new QueryError(
      `${label} is in another table, which a bulk write leaves alone. Use saveAll() instead.`,
    );
  }
}

/** Throws unless every column can hold its value. `row` counts from 1, and is given for an insert. */
export function checkColumnValues(mapping: Mapping, values: ColumnValues, row?: number): void {
  for (const [column, value] of values) {
    const isAbsentPart = value === null && column.sparse && column.property.includes('.');
    const problem =
      isSql(value) || isAbsentPart ? undefined : columnProblem(column, value, row !== undefined);
    if (problem === undefined) continue;
    const record = mapping.instantiate();
    const message = (row === undefined ? '' : `Row ${row}: `) + messageFor(record, column.property, problem);
    throw new ValidationError(record, new ErrorList([{ property: column.property, message }]));
  }
}
