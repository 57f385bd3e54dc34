import { UnitOfWorkError } from '../errors.js';
import { describeRecord } from '../state/keys.js';
import type { Claim, RecordState } from '../state/record-state.js';
import type { Unit } from '../unit/unit.js';
import { dependentsOf } from './graph.js';

/** The saves, begun inside some other work, that are waiting for a claim. */
const waits = new Map<Unit, Claim>();

/**
 * Keeps two saves that run at once from both inserting a record that they share.
 * A save takes all its records in one step or none of them, so only hooks can make saves wait for each other.
 */
export class SaveClaim implements Claim {
  unit: Unit | undefined;
  written = false;
  #done: Promise<void> | undefined;
  #finish: (() => void) | undefined;

  /** Made only for a save that has to wait, which is one that finds the claim held. */
  get done(): Promise<void> {
    return (this.#done ??= new Promise((resolve) => (this.#finish = resolve)));
  }

  /** Gives a promise only if it has to wait. */
  take(unit: Unit, states: readonly RecordState[]): Promise<void> | undefined {
    const reached = reachableFrom(states);
    const busy = reached.find(({ claim }) => claim?.unit && !claim.unit.contains(unit));
    if (busy) return waitFor(unit, busy).then(() => this.take(unit, states));
    this.unit = unit;
    for (const state of reached) if (!state.claim?.unit) state.claim = this;
    // An `afterCommit` hook may save the record again, before the call that holds this has returned.
    if (!unit.parent) unit.afterCommit(() => this.release());
    return undefined;
  }

  release(): void {
    this.unit = undefined;
    this.#finish?.();
  }
}

async function waitFor(unit: Unit, state: RecordState): Promise<void> {
  const claim = state.claim!;
  if (!unit.startedIn) return claim.done;
  const needed = new Set([claim]);
  for (const { unit: holder } of needed) {
    if (beganIn(unit, holder)) {
      throw new UnitOfWorkError(
        `${describeRecord(state)} is being saved by work that is waiting for this save, so neither could end. ` +
          'Run the saves one after another or in one unitOfWork(), or move this one to an afterCommit hook.',
      );
    }
    for (const [waiter, awaited] of waits) if (beganIn(waiter, holder)) needed.add(awaited);
  }
  waits.set(unit, claim);
  await claim.done;
  waits.delete(unit);
}

function beganIn({ startedIn }: Unit, outer: Unit | undefined): boolean {
  return startedIn !== undefined && (startedIn === outer || beganIn(startedIn, outer));
}

function reachableFrom(states: readonly RecordState[]): readonly RecordState[] {
  if (!states.some((state) => state.usesRelations)) return states;
  const reached = new Set(states);
  for (const state of reached) for (const [dependent] of dependentsOf(state)) reached.add(dependent);
  return [...reached];
}
