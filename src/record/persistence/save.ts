import { RecordStateError } from '../errors.js';
import { hasHook, runHook } from '../hooks.js';
import { changesOf, hasChanges } from '../state/changes.js';
import { describeRecord } from '../state/keys.js';
import type { RecordState } from '../state/record-state.js';
import { withAmbient } from '../unit/ambient.js';
import { atomically } from '../unit/run-unit.js';
import { SaveClaim } from './claims.js';
import { brokenUnique } from './constraints.js';
import { Graph, type Node } from './graph.js';
import { checkUniqueness, reportTaken } from './uniqueness.js';
import { gatherErrors, recheckStorable, validateNodes } from './validate-graph.js';
import { GraphWriter } from './write-graph.js';

/** Options of `save`. */
export interface SaveOptions {
  /** `false` skips the declared rules. A value that its column cannot hold is refused all the same. */
  readonly validate?: boolean;
}

/** Validates and writes records with all that depends on them: all of it, or none. */
export async function saveRecords(
  states: readonly RecordState[],
  { validate = true }: SaveOptions = {},
): Promise<void> {
  const deleted = states.find((state) => state.status === 'deleted');
  if (deleted)
    throw new RecordStateError(
      `${describeRecord(deleted)} has been deleted, so it cannot be saved. Build a new one.`,
    );
  const claim = new SaveClaim();
  let writer: GraphWriter | undefined;
  try {
    await atomically(async (unit) => {
      await claim.take(unit, states);
      writer = new GraphWriter(unit, await prepare(states, validate));
      await writer.write();
      claim.written = true;
      await writer.runAfterHooks();
    });
  } catch (error) {
    throw (await asValidationError(writer?.writing ?? [], error)) ?? error;
  } finally {
    claim.release();
  }
}

/** Whether a record, and all that would be saved with it, passes its rules. */
export function isValid(state: RecordState): Promise<boolean> {
  return withAmbient({ flushPaused: true }, async () => {
    const graph = new Graph(true);
    const nodes = await graph.add([state]);
    await validateNodes(graph, nodes);
    return gatherErrors(nodes) === undefined;
  });
}

async function prepare(states: readonly RecordState[], validate: boolean): Promise<Graph> {
  const graph = new Graph(validate);
  // A loop, because a hook may attach more records, which need their own rules and hooks.
  for (let nodes = await graph.add(states); nodes.length > 0;) {
    if (validate) {
      await validateNodes(graph, nodes);
      refuseInvalid(nodes);
    }
    const hooked = await runBeforeHooks(nodes);
    const unchecked = validate ? hooked : nodes;
    for (const { state } of unchecked) recheckStorable(state);
    refuseInvalid(unchecked);
    nodes = hooked.length === 0 ? [] : await graph.add(hooked.map(({ state }) => state));
  }
  return graph;
}

function refuseInvalid(nodes: readonly Node[]): void {
  const error = gatherErrors(nodes);
  if (error) throw error;
}

/** Gives the records that had a hook. */
async function runBeforeHooks(nodes: readonly Node[]): Promise<Node[]> {
  const hooked: Node[] = [];
  for (const node of nodes) {
    const { state, database } = node;
    const specific = state.isNew ? 'beforeCreate' : 'beforeUpdate';
    if (!hasHook(state.record, 'beforeSave') && !hasHook(state.record, specific)) continue;
    hooked.push(node);
    await runHook(state, 'beforeSave', changesOf(state), database);
    if (hasChanges(state)) await runHook(state, specific, changesOf(state), database);
  }
  return hooked;
}

/** The save that loses a race for a unique value gets the field error that it would have got a moment later. */
async function asValidationError(writing: readonly Node[], error: unknown): Promise<Error | undefined> {
  const [first, ...others] = writing;
  const unique = first && brokenUnique(first.state.mapping, error);
  if (!unique) return undefined;
  if (others.length === 0) reportTaken(first.state, unique);
  else await checkUniqueness(writing, []);
  return gatherErrors(writing, error);
}
