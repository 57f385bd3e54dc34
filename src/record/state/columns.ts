import { NotLoadedError } from '../errors.js';
import type { Column, ColumnField } from '../mapping/mapping.js';
import type { RecordState } from './record-state.js';
import { fromStored, isNothing, isStored } from './stored-values.js';

/** An object seen as its properties. */
export type Fields = Record<string, unknown>;

/** The object that holds a column's property: the record, or one of its embedded values, which may be null. */
export function holderOf(record: object, path: readonly string[]): Fields | undefined {
  let holder: unknown = record;
  for (let depth = 0; depth < path.length - 1 && !isNothing(holder); depth++) {
    holder = (holder as Fields)[path[depth]!];
  }
  return (holder ?? undefined) as Fields | undefined;
}

/** What the record now has for a column. */
export function readColumn(state: RecordState, column: Column): unknown {
  const { source } = column;
  switch (source.kind) {
    case 'property': {
      const holder = holderOf(state.record, source.path);
      return holder ? holder[source.path.at(-1)!] : null;
    }
    case 'reference': {
      const association = state.usedAssociation(source.relation);
      return association
        ? association.values()[source.part]
        : fromStored(column.type, state.row[column.index]);
    }
    case 'discriminator':
      return state.mapping.discriminatorValue;
  }
}

/** Sets the property of a column, where it has one. */
export function writeColumn(state: RecordState, { source }: Column, value: unknown): void {
  if (source.kind !== 'property') return;
  const holder = holderOf(state.record, source.path);
  if (holder) holder[source.path.at(-1)!] = value;
}

export function isColumnChanged(state: RecordState, column: Column): boolean {
  if (state.unloaded?.has(column.property)) return false;
  if (column.options.lazy && !state.isNew && state.row[column.index] === undefined) return true;
  if (column.source.kind === 'reference' && state.usedAssociation(column.source.relation)?.awaitsTarget)
    return true;
  return !isStored(column.type, state.row[column.index], readColumn(state, column));
}

/** The value of a field as a row has it. */
export function fieldValue(field: ColumnField, row: readonly unknown[]): unknown {
  if (field.kind === 'value') return fromStored(field.column.type, row[field.column.index]);
  if (field.nullable && field.columns.every((column) => row[column.index] === null)) return null;
  const value = field.instantiate() as Fields;
  for (const inner of field.fields.values()) value[inner.name] = fieldValue(inner, row);
  return value;
}

/** Makes a lazy property throw when it is read, until it is loaded or assigned. */
export function markUnloaded(state: RecordState, property: string): void {
  const unloaded = (state.unloaded ??= new Set()).add(property);
  Object.defineProperty(state.record, property, {
    configurable: true,
    enumerable: false,
    get() {
      throw new NotLoadedError(state.mapping.name, property, `await record.preload('${property}')`);
    },
    set(value: unknown) {
      unloaded.delete(property);
      Object.defineProperty(state.record, property, {
        value,
        configurable: true,
        enumerable: true,
        writable: true,
      });
    },
  });
}
