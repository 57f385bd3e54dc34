import { allOf, anyOf, not, sql } from '../../database/fragments.js';
import { getOrCreate, isPlainObject } from '../../support/objects.js';
import { BINDING } from '../associations/handle.js';
import { Ref } from '../associations/ref.js';
import { QueryError } from '../errors.js';
import type { EmbeddedField, Field, Mapping, Reference, Relation } from '../mapping/mapping.js';
import { fieldOf, tagOf, targetsOf } from '../mapping/navigation.js';
import type { Fields } from '../state/columns.js';
import { type Key, parseKey } from '../state/keys.js';
import { existingState } from '../state/record-state.js';
import { among, comparisonFor, equalTo, listOf } from './comparisons.js';
import { acrossHops, resolvePath } from './paths.js';
import { type Expression, holdsKeys, specFor, withKeys } from './spec.js';
import { hasRelated, hasValue, reachableTarget } from './subqueries.js';

export const everyOf =
  (conditions: readonly Expression[]): Expression =>
  (source) =>
    allOf(conditions.map((condition) => condition(source)));

export const someOf =
  (conditions: readonly Expression[]): Expression =>
  (source) =>
    anyOf(conditions.map((condition) => condition(source)));

export const opposite =
  (condition: Expression): Expression =>
  (source) =>
    not(condition(source));

/** The conditions of a filter such as `{ status: 'public', owner: user }`. */
export function filterConditions(mapping: Mapping, filter: unknown): Expression[] {
  if (!isPlainObject(filter)) {
    throw new QueryError(
      `A filter on ${mapping.name} must be an object such as { id: 1 }, but is ${typeof filter}.`,
    );
  }
  return Object.entries(filter).map(([name, value]) => {
    const path = resolvePath(mapping, name);
    return acrossHops(path, matches(path.mapping, path.field, value, path.label));
  });
}

/** The condition of `where(path, operator, operand)`. */
export function comparisonCondition(
  root: Mapping,
  name: string,
  operator: string,
  operand: unknown,
): Expression {
  const path = resolvePath(root, name);
  const { mapping, field, label } = path;
  const compare = comparisonFor(operator);
  if (field.kind === 'value') {
    const test = compare(field.column, operand, label);
    return acrossHops(path, (source) => test(sql.raw(source.column(field.column))));
  }
  if (['=', '!=', 'in', 'not in'].includes(operator)) {
    const condition = matches(
      mapping,
      field,
      operator.endsWith('in') ? listOf(operand, label) : operand,
      label,
    );
    return acrossHops(path, operator === '=' || operator === 'in' ? condition : opposite(condition));
  }
  if (field.kind === 'values') return acrossHops(path, hasValue(field, compare(field, operand, label)));
  throw new QueryError(`${label} cannot be compared with "${operator}". Name one of its properties instead.`);
}

function matches(mapping: Mapping, field: Field, value: unknown, label: string): Expression {
  if (value === undefined) {
    throw new QueryError(
      `The value for ${label} is undefined. Leave the condition out, or pass null for no value.`,
    );
  }
  switch (field.kind) {
    case 'value': {
      const isList = Array.isArray(value) && field.column.type.check(value) !== undefined;
      const test = (isList ? among : equalTo)(field.column, value, label);
      return (source) => test(sql.raw(source.column(field.column)));
    }
    case 'values':
      return hasValue(field, (Array.isArray(value) ? among : equalTo)(field, value, label));
    case 'embedded':
      if (Array.isArray(value)) return someOf(value.map((each) => matches(mapping, field, each, label)));
      return embeddedMatches(mapping, field, value, label);
    case 'reference':
      return referenceMatches(field, Array.isArray(value) ? value : [value], label);
    default:
      return membersMatch(mapping, field, Array.isArray(value) ? value : [value], label);
  }
}

function embeddedMatches(mapping: Mapping, field: EmbeddedField, value: unknown, label: string): Expression {
  if (value === null)
    return (source) => allOf(field.columns.map((column) => sql.raw(`${source.column(column)} is null`)));
  if (typeof value !== 'object')
    throw new QueryError(`The value for ${label} must be an object of its properties.`);
  const names = value instanceof field.type ? [...field.fields.keys()] : Object.keys(value);
  const holder = { name: field.type.name, fields: field.fields };
  return everyOf(
    names.map((name) => matches(mapping, fieldOf(holder, name), (value as Fields)[name], `${label}.${name}`)),
  );
}

function referenceMatches(reference: Reference, values: readonly unknown[], label: string): Expression {
  const keysByTag = new Map<string, Key[]>();
  const conditions: Expression[] = [];
  for (const value of values) {
    const found = value === null ? null : addressFor(reference, value, label);
    if (found === null)
      conditions.push((source) => sql.raw(`${source.column(reference.columns[0]!)} is null`));
    else if (found) getOrCreate(keysByTag, found.tag, () => []).push(found.key);
  }
  for (const [tag, keys] of keysByTag) {
    const rows = reference.polymorphic ? keys.map((key) => [...key, tag]) : keys;
    conditions.push((source) => holdsKeys(source.keyColumns(reference.columns), reference.columns, rows));
  }
  return conditions.length === 1 ? conditions[0]! : someOf(conditions);
}

/** What a reference must hold to point to `value`: null for nothing, undefined where it cannot. */
export function addressFor(
  reference: Reference,
  value: unknown,
  label: string,
): { tag: string; key: Key } | null | undefined {
  if (value instanceof Ref) {
    const { state, relation } = value[BINDING];
    if (relation.kind !== 'reference') return value.value && addressFor(reference, value.value, label);
    const association = state.association(relation);
    if (association.isEmpty) return null;
    const { address } = association;
    const tag = address && tagOf(reference, address.mapping.type);
    return tag === undefined ? undefined : { tag, key: address!.key };
  }
  const mapping = typeof value === 'object' ? existingState(value!)?.mapping : undefined;
  const tag = mapping ? tagOf(reference, mapping.type) : '';
  if (tag === undefined || !reference.targets.has(tag)) {
    const names = targetsOf(reference).map(({ name }) => name);
    throw new QueryError(`The value for ${label} must be a record of ${names.join(' or ')}.`);
  }
  const key = parseKey(mapping ?? targetsOf(reference)[0]!, value);
  return key && { tag, key };
}

/** `{ tags: tag }` finds the records that have the tag, and `{ profile: null }` those that have no profile. */
function membersMatch(
  owner: Mapping,
  relation: Relation,
  values: readonly unknown[],
  label: string,
): Expression {
  const target = specFor(reachableTarget(owner, relation));
  if (values.includes(undefined)) throw new QueryError(`A value for ${label} is undefined. Leave it out.`);
  const keys = values.map((value) => parseKey(target.mapping, value)).filter((key) => key !== undefined);
  const has = hasRelated(relation, withKeys(target, keys));
  return values.includes(null) ? someOf([has, opposite(hasRelated(relation, target))]) : has;
}
