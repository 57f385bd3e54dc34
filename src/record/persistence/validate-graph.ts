import { andThen } from '../../support/and-then.js';
import { getOrCreate, isThenable } from '../../support/objects.js';
import type { Awaitable } from '../../support/types.js';
import { errorsOf } from '../../validation/error-list.js';
import { ValidationError } from '../../validation/errors.js';
import { friendlyNameOf } from '../../validation/friendly-name.js';
import type { ValidationPhase } from '../../validation/rule.js';
import { validate, type ValidateOptions } from '../../validation/validate.js';
import type { Association } from '../associations/association.js';
import { isSingle } from '../associations/handles.js';
import { hasHook, inDatabaseOf, runHook } from '../hooks.js';
import type { Fields } from '../state/columns.js';
import { existingState, type RecordState } from '../state/record-state.js';
import { checkStorable, embeddedValuesOf } from './column-rules.js';
import type { Graph, Node } from './graph.js';
import { checkUniqueness } from './uniqueness.js';

const ownRules = (phase: ValidationPhase): ValidateOptions => ({
  phase,
  read: (record, property) => valueToTest(existingState(record)!, property),
  skip: (property, record) => existingState(record)!.unloaded?.has(property) ?? false,
});

const OWN_RULES = { create: ownRules('create'), update: ownRules('update') };

/** Runs every rule of these records, leaving what it finds in their error lists. */
export async function validateNodes(graph: Graph, nodes: readonly Node[]): Promise<void> {
  for (const { state, database } of nodes) {
    const running = inDatabaseOf(state, database, () => runRules(state));
    if (running) await running;
  }
  if (nodes.some(({ state }) => state.mapping.uniques.length > 0))
    await checkUniqueness(nodes, [...graph.orphans.keys()]);
  for (const { state, database } of nodes) {
    if (hasHook(state.record, 'afterValidate')) await runHook(state, 'afterValidate', {}, database);
  }
}

/** Gives a promise only if a rule does: ten thousand records may be waiting. */
function runRules(state: RecordState): Awaitable<void> {
  const phase = state.isNew ? 'create' : 'update';
  const embedded = embeddedValuesOf(state.record, state.mapping.columnFields);
  const done =
    embedded.length === 0 ? validate(state.record, OWN_RULES[phase]) : withEmbedded(state, embedded, phase);
  return isThenable(done) ? done.then(() => checkStorable(state)) : checkStorable(state);
}

function withEmbedded(
  { record }: RecordState,
  values: readonly object[],
  phase: ValidationPhase,
): Awaitable<boolean> {
  let done: Awaitable<unknown>;
  for (const value of values) done = andThen(done, () => validate(value, { phase }));
  return andThen(done, () => validate(record, OWN_RULES[phase]));
}

/** Checks only that the columns can hold the values: for when rules are off, or a hook has had its say. */
export function recheckStorable(state: RecordState): void {
  for (const holder of [state.record, ...embeddedValuesOf(state.record, state.mapping.columnFields)]) {
    errorsOf(holder).clear();
  }
  checkStorable(state);
}

/**
 * Copies each record's errors to those that lead to it, under paths such as `lines[2].quantity`.
 * Gives the error for the first record asked for that is not valid.
 */
export function gatherErrors(nodes: readonly Node[], cause?: unknown): ValidationError | undefined {
  const invalid = nodes.filter(({ state }) => !errorsOf(state.record).isEmpty);
  if (invalid.length === 0) return undefined;
  const positions = new Map<Association, Map<RecordState, number>>();
  const found = invalid.map((node) => ({ node, entries: [...errorsOf(node.state.record)] }));
  let first: Node | undefined;
  for (let { node, entries } of found) {
    for (; node.from; node = node.from.node) {
      const { node: parent, relation } = node.from;
      const association = parent.state.association(relation);
      const order = getOrCreate(
        positions,
        association,
        () => new Map(association.members().map((each, at) => [each, at])),
      );
      const position = isSingle(relation) ? undefined : order.get(node.state);
      const path = position === undefined ? relation.name : `${relation.name}[${position}]`;
      const label =
        friendlyNameOf(parent.state.mapping.type, relation.name) +
        (position === undefined ? '' : ` ${position + 1}`);
      entries = entries.map(({ property, message }) => ({
        property: property === null ? path : `${path}.${property}`,
        message: `${label}: ${message}`,
      }));
      for (const { property, message } of entries) errorsOf(parent.state.record).add(property, message);
    }
    first ??= node;
  }
  return (
    first &&
    new ValidationError(first.state.record, errorsOf(first.state.record), cause ? { cause } : undefined)
  );
}

/** A rule on a reference sees its key, or the record while that has none; a rule on a collection, its members. */
function valueToTest(state: RecordState, property: string): Awaitable<unknown> {
  const field = state.mapping.fields.get(property);
  if (field?.kind !== 'reference') return (state.record as Fields)[property];
  const association = state.association(field);
  return association.awaitsTarget ? association.members()[0]!.record : association.id;
}
