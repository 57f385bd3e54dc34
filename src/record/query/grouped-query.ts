import type { AverageOf, NumberPath, PathValue, ValuePath } from '../types.js';
import { type Aggregate, aggregateBy, aggregateFor, COUNT } from './aggregates.js';
import type { QuerySpec } from './spec.js';

/**
 * The rows of a query, grouped by one property. Each aggregate gives a Map from that property's values.
 *
 * @example await Link.query().groupBy('status').count()   // Map { 'draft' => 3, 'public' => 12 }
 */
export class GroupedQuery<in out T extends object, Group> {
  readonly #spec: QuerySpec;
  readonly #path: string;

  /** @internal */
  constructor(spec: QuerySpec, path: string) {
    this.#spec = spec;
    this.#path = path;
  }

  async count(): Promise<Map<Group, number>> {
    return this.#run(COUNT);
  }

  async sum<P extends NumberPath<T>>(path: P): Promise<Map<Group, NonNullable<PathValue<T, P>>>> {
    return this.#run(aggregateFor(this.#spec, 'sum', path));
  }

  async average<P extends NumberPath<T>>(path: P): Promise<Map<Group, AverageOf<PathValue<T, P>>>> {
    return this.#run(aggregateFor(this.#spec, 'avg', path));
  }

  async minimum<P extends ValuePath<T>>(path: P): Promise<Map<Group, PathValue<T, P>>> {
    return this.#run(aggregateFor(this.#spec, 'min', path));
  }

  async maximum<P extends ValuePath<T>>(path: P): Promise<Map<Group, PathValue<T, P>>> {
    return this.#run(aggregateFor(this.#spec, 'max', path));
  }

  #run<Value>(aggregate: Aggregate): Promise<Map<Group, Value>> {
    return aggregateBy(this.#spec, this.#path, aggregate) as Promise<Map<Group, Value>>;
  }
}
