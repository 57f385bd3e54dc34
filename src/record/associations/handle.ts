import { activeConnection } from '../connection.js';
import { NotLoadedError } from '../errors.js';
import type { Relation } from '../mapping/mapping.js';
import type { RecordState } from '../state/record-state.js';

/** The key under which a handle keeps what it stands for, out of the way of programs. */
export const BINDING = Symbol('binding');

/** The record and relation that a `Ref` or a `Collection` stands for. */
export interface Binding {
  readonly state: RecordState;
  readonly relation: Relation;
}

/** What `Ref` and `Collection` have in common: something to `await`, that is there at once when loaded. */
export abstract class Handle<Value> implements PromiseLike<Value> {
  readonly #state: RecordState;
  readonly #relation: Relation;

  /** @internal */
  constructor(state: RecordState, relation: Relation) {
    this.#state = state;
    this.#relation = relation;
  }

  /** @internal */
  get [BINDING](): Binding {
    return { state: this.#state, relation: this.#relation };
  }

  /** Whether `value` can be read without a query. */
  get isLoaded(): boolean {
    return this.#state.association(this.#relation).isLoaded;
  }

  /** What the relation holds. Throws `NotLoadedError` unless it has been loaded. */
  get value(): Value {
    const association = this.#state.association(this.#relation);
    const { name } = this.#relation;
    if (!association.isLoaded)
      throw new NotLoadedError(this.#state.mapping.name, name, `use \`await record.${name}\``);
    return this.shape(association.members().map((member) => member.record));
  }

  /** Loads the relation if need be, for every record that came from the same result. */
  // oxlint-disable-next-line unicorn/no-thenable -- awaiting a relation is how it is loaded
  then<A = Value, B = never>(
    onLoaded?: ((value: Value) => A | PromiseLike<A>) | null,
    onFailed?: ((error: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    return this.#load().then(onLoaded, onFailed);
  }

  toJSON(): Value | undefined {
    return this.isLoaded ? this.value : undefined;
  }

  [Symbol.for('nodejs.util.inspect.custom')](): unknown {
    return this.isLoaded ? this.value : `<${this.constructor.name}: not loaded>`;
  }

  protected abstract shape(members: object[]): Value;

  async #load(): Promise<Value> {
    // A loop, because the relation can be pointed elsewhere while its query runs.
    while (!this.isLoaded) await activeConnection().loadRelation(this.#state, this.#relation);
    return this.value;
  }
}
