import type { AbstractClass } from '../../support/types.js';
import { MappingError } from '../errors.js';
import { buildMapping } from './build-mapping.js';
import { classDeclarationOf, mappedBaseOf } from './declarations.js';
import type { Mapping } from './mapping.js';
import type { Naming } from './tables.js';

let naming: Naming = { pluralizeTables: true };
let mappings = new WeakMap<AbstractClass, Mapping>();

/** Sets the conventions. Mappings made under other ones are made again on their next use. */
export function useNaming(next: Naming): void {
  if (next.pluralizeTables !== naming.pluralizeTables) mappings = new WeakMap();
  naming = next;
}

/** The mapping of a class, worked out on first use, when every class that it names has been defined. */
export function mappingOf(type: AbstractClass): Mapping {
  const known = mappings.get(type);
  if (known) return known;
  const declaration = classDeclarationOf(type);
  if (!declaration) {
    throw new MappingError(
      `${type?.name} is not a mapped class. Put @ActiveRecord() on it, or map it with defineRecord().`,
    );
  }
  const base = mappedBaseOf(type);
  const mapping = buildMapping(type, declaration, base && mappingOf(base), naming);
  mappings.set(type, mapping);
  return mapping;
}
