import type { TableDefinition } from '../../database/schema/definitions.js';
import { findColumn, labelOf, needsValue } from '../../database/schema/shapes.js';
import * as railkeep from '../../index.js';
import { pascalCase, singular } from '../../support/naming.js';
import { addColumn } from './add-column.js';
import { type ColumnType, columnTypeOf, type EnumTypes } from './column-types.js';
import { fileNameOf, firstFree, ModelDraft } from './model-draft.js';
import { addManyToMany, addReference, endsOf, referencesOf } from './relations.js';

// What a model's file refers to, or the compiler's output for it does.
const GLOBALS =
  /^(?:Object|Function|String|Number|Boolean|BigInt|Symbol|Array|Date|Promise|Reflect|Uint8Array|JsonValue|NonNullable)$/;

export interface Plan {
  readonly models: readonly ModelDraft[];
  /** What was passed over, and why. */
  readonly notes: readonly string[];
}

/** Models for `tables`, but for those whose file is one of `existingFiles`. */
export function planModels(
  tables: readonly TableDefinition[],
  enums: EnumTypes,
  existingFiles: readonly string[],
): Plan {
  const notes: string[] = [];
  const candidates: ModelDraft[] = [];
  // Those in the default schema first, so that they get the plain names.
  for (const table of tables.toSorted((a, b) => Number('schema' in a) - Number('schema' in b))) {
    const name = classNameOf(table, candidates);
    const types = typesOf(table, enums);
    if (existingFiles.some((file) => file.toLowerCase() === fileNameOf(name))) {
      notes.push(`Skipped "${labelOf(table)}": ${fileNameOf(name)} exists already.`);
    } else if (table.primaryKey.some((column) => !types.has(column))) {
      notes.push(`Skipped "${labelOf(table)}": its primary key has a type that cannot be mapped.`);
    } else {
      candidates.push(new ModelDraft(name, table, types));
    }
  }

  const keyed = candidates.filter(({ table }) => table.primaryKey.length > 0);
  const isReferred = (table: TableDefinition): boolean =>
    tables.some(({ foreignKeys }) => foreignKeys.some(({ references }) => references.table === table.name));
  const links = candidates.flatMap(({ table }) => {
    const ends = isReferred(table) || !isLinkKey(table) ? undefined : endsOf(table, keyed);
    return ends === undefined ? [] : [{ table, ends }];
  });
  const models = keyed.filter((model) => !links.some(({ table }) => table === model.table));
  for (const { table } of candidates) {
    if (table.primaryKey.length > 0 || links.some((link) => link.table === table)) continue;
    notes.push(`Skipped "${labelOf(table)}": it has no primary key.`);
  }

  for (const addOtherSide of models.flatMap((model) => addMembers(model, models))) addOtherSide();
  for (const { table, ends } of links) addManyToMany(table, ends);
  return { models, notes: [...notes, ...models.flatMap(unfillableColumns)] };
}

const isLinkKey = ({ primaryKey, columns }: TableDefinition): boolean =>
  primaryKey.length === 0 || primaryKey.length === columns.length;

function classNameOf(table: TableDefinition, others: readonly ModelDraft[]): string {
  let name = singular(pascalCase(table.name));
  if (!/^\p{L}/u.test(name)) name = `Table${name}`;
  if (name in railkeep || GLOBALS.test(name)) name = `${name}Record`;
  const isTaken = (each: string): boolean =>
    others.some((other) => fileNameOf(other.name) === fileNameOf(each));
  return firstFree(isTaken(name) ? pascalCase(table.schema ?? '') + name : name, isTaken);
}

function typesOf(table: TableDefinition, enums: EnumTypes): Map<string, ColumnType> {
  const types = new Map<string, ColumnType>();
  for (const column of table.columns) {
    // A reference to a key would not know of the key's check.
    const own = table.primaryKey.includes(column.name) ? { ...table, checks: [] } : table;
    const type = columnTypeOf(own, column, enums);
    if (type !== undefined) types.set(column.name, type);
  }
  return types;
}

/** Adds the key in its own order, then the other columns. Gives what is left to add to other models. */
function addMembers(model: ModelDraft, models: readonly ModelDraft[]): (() => void)[] {
  const { table } = model;
  const references = referencesOf(table, models);
  const otherSides: (() => void)[] = [];
  for (const name of new Set([...table.primaryKey, ...table.columns.map((column) => column.name)])) {
    const reference = references.find(({ columns }) => columns.includes(name));
    if (reference === undefined) {
      const key = table.foreignKeys.find(({ columns }) => columns.includes(name));
      if (key)
        model.members.push(`Refers to ${key.references.table} (${key.references.columns.join(', ')}).`);
      addColumn(model, findColumn(table, name)!);
    } else if (reference.columns[0] === name) {
      const hasSibling = references.some((other) => other !== reference && other.target === reference.target);
      otherSides.push(addReference(model, reference, hasSibling));
    }
  }
  return otherSides;
}

function unfillableColumns({ table, types }: ModelDraft): string[] {
  return table.columns
    .filter((column) => !types.has(column.name) && needsValue(column))
    .map(
      ({ name, type }) =>
        `"${labelOf(table)}.${name}" is ${type}, which cannot be mapped, and inserts need it.`,
    );
}
