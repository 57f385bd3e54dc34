import type { Claim, RecordState } from '../state/record-state.js';
import type { Unit } from '../unit/unit.js';
import { dependentsOf } from './graph.js';

/**
 * Keeps two saves that run at once from both inserting a record that they share.
 * A save takes all its records in one step or none of them, so two saves never wait for each other.
 */
export class SaveClaim implements Claim {
  unit: Unit | undefined;
  written = false;
  #finish = (): void => {};
  readonly done = new Promise<void>((resolve) => (this.#finish = resolve));

  async take(unit: Unit, states: readonly RecordState[]): Promise<void> {
    for (;;) {
      const reached = reachableFrom(states);
      const busy = reached.find(({ claim }) => claim?.unit && !claim.unit.contains(unit));
      if (busy) {
        await busy.claim!.done;
        continue;
      }
      this.unit = unit;
      for (const state of reached) if (!state.claim?.unit) state.claim = this;
      // An `afterCommit` hook may save the record again, before the call that holds this has returned.
      if (!unit.parent) unit.afterCommit(() => this.release());
      return;
    }
  }

  release(): void {
    this.unit = undefined;
    this.#finish();
  }
}

function reachableFrom(states: readonly RecordState[]): RecordState[] {
  const reached = new Set(states);
  for (const state of reached) for (const [dependent] of dependentsOf(state)) reached.add(dependent);
  return [...reached];
}
