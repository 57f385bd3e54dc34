import { lineageOf } from '../support/objects.js';
import type { AbstractClass } from '../support/types.js';

/**
 * Those of `classes` that extend `base` and that none of the others extends. `abstract` leaves no trace at
 * run time, so being extended is what marks a base class.
 */
export function leafSubclasses<T extends object>(
  classes: readonly AbstractClass[],
  base: AbstractClass<T>,
): AbstractClass<T>[] {
  const subclasses = [...new Set(classes)].filter((type) => type.prototype instanceof base);
  const extended = new Set(subclasses.flatMap((type) => lineageOf(type).slice(0, -1)));
  return subclasses.filter((type) => !extended.has(type)) as AbstractClass<T>[];
}
