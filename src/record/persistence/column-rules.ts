import { errorsOf } from '../../validation/error-list.js';
import { messageFor } from '../../validation/friendly-name.js';
import type { Column, ColumnField } from '../mapping/mapping.js';
import { type Fields, isColumnChanged } from '../state/columns.js';
import type { RecordState } from '../state/record-state.js';
import { isNothing } from '../state/stored-values.js';
import { collectionProblem } from '../state/value-collections.js';

const REQUIRED = 'is required';

/** Why a column cannot take a value, as in "is required"; else undefined. */
export function columnProblem(column: Column, value: unknown, isInsert: boolean): string | undefined {
  if (!isNothing(value)) return column.type.check(value);
  if (column.nullable) return undefined;
  const isFilledIn = column.generated !== undefined || column.options.defaultSql !== undefined;
  return isInsert && isFilledIn ? undefined : REQUIRED;
}

/**
 * Adds the errors that follow from the mapping alone, to each property that has none yet.
 * Only what is to be written is judged, so an old row that breaks a rule can still be saved.
 */
export function checkStorable(state: RecordState): void {
  const { record, mapping } = state;
  checkFields(state, record as Fields, mapping.columnFields);
  for (const field of mapping.valuesFields) {
    if (!state.unloaded?.has(field.name)) report(record, field.name, collectionProblem(state, field));
  }
  for (const relation of mapping.relations) {
    if (relation.kind !== 'reference' || relation.options.nullable) continue;
    const isWritten = state.isNew || isColumnChanged(state, relation.columns[0]!);
    if (isWritten && state.association(relation).isEmpty) report(record, relation.name, REQUIRED);
  }
}

function checkFields(state: RecordState, holder: Fields, fields: Iterable<ColumnField>): void {
  for (const field of fields) {
    if (field.kind === 'value') {
      const { column } = field;
      if (!column.insertable || !(state.isNew || isColumnChanged(state, column))) continue;
      report(holder, field.name, columnProblem(column, holder[field.name], state.isNew));
      continue;
    }
    const value = holder[field.name];
    if (isNothing(value)) {
      if (!field.nullable) report(holder, field.name, REQUIRED);
    } else if (typeof value === 'object') {
      checkFields(state, value as Fields, field.fields.values());
      for (const { property, message } of errorsOf(value)) {
        errorsOf(holder).add(property === null ? field.name : `${field.name}.${property}`, message);
      }
    } else {
      report(holder, field.name, `must be a ${field.type.name}`);
    }
  }
}

function report(holder: object, property: string, problem: string | undefined): void {
  if (problem === undefined || errorsOf(holder).on(property).length > 0) return;
  errorsOf(holder).add(property, messageFor(holder, property, problem));
}

/** The embedded values that a record has now, inner ones too. */
export function embeddedValuesOf(holder: object, fields: Iterable<ColumnField>): object[] {
  const values: object[] = [];
  for (const field of fields) {
    const value = field.kind === 'embedded' && (holder as Fields)[field.name];
    if (field.kind === 'embedded' && typeof value === 'object' && value !== null) {
      values.push(value, ...embeddedValuesOf(value, field.fields.values()));
    }
  }
  return values;
}
