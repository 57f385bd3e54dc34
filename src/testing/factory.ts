import { repository } from '../record/repository.js';
import type { Values } from '../record/types.js';
import type { AbstractClass } from '../support/types.js';
import { TestError } from './errors.js';

/** Values for a record, or a function that gives them for the factory's nth record. */
export type FactoryValues<T> = Values<T> | ((n: number) => Values<T>);

/** Makes valid records of one class, so that a test states only the values that matter to it. */
export interface Factory<T> {
  /** A record that is not saved. */
  build(values?: FactoryValues<T>): T;
  create(values?: FactoryValues<T>): Promise<T>;
  /** Saves that many together. */
  createMany(count: number, values?: FactoryValues<T>): Promise<T[]>;
  /** A factory with other defaults, which counts along with this one. */
  with(values: FactoryValues<T>): Factory<T>;
}

/**
 * Defines a factory. `n` counts from 1, for values that must be unique. A related record that is only built is
 * saved with the one that points to it, and never if the test gives another.
 *
 * @example
 * export const postFactory = defineFactory(Post, (n) => ({ title: `Post ${n}`, author: userFactory.build() }));
 */
export function defineFactory<T extends object>(
  type: AbstractClass<T>,
  defaults: NoInfer<(n: number) => Values<T>>,
): Factory<T> {
  const records = repository(type);
  let made = 0;

  function layered(layers: readonly FactoryValues<T>[]): Factory<T> {
    function build(values: FactoryValues<T> = {}): T {
      const n = ++made;
      const all = [...layers, values].map((layer) => (typeof layer === 'function' ? layer(n) : layer));
      return records.build(Object.assign({}, ...all));
    }

    async function createMany(count: number, values?: FactoryValues<T>): Promise<T[]> {
      if (!Number.isInteger(count) || count < 0) {
        throw new TestError(`createMany takes a whole number of records first, but got ${String(count)}.`);
      }
      const built = Array.from({ length: count }, () => build(values));
      await records.saveAll(built);
      return built;
    }

    return {
      build,
      createMany,
      create: async (values) => (await createMany(1, values))[0]!,
      with: (values) => layered([...layers, values]),
    };
  }

  return layered([defaults]);
}
