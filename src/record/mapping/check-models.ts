import { suggest } from '../../support/suggest.js';
import type { AbstractClass } from '../../support/types.js';
import { MappingError } from '../errors.js';
import type { Mapping } from './mapping.js';
import { columnsOf, familyOf, inverseOf, targetsOf } from './navigation.js';
import { mappingOf } from './registry.js';
import { Site } from './site.js';

const UNSEARCHABLE = new Set(['json', 'binary']);

/**
 * Finds every mapping mistake now rather than on first use.
 * Gives the mappings of the classes, and of all that they are related to, each after its base.
 */
export function checkModels(types: Iterable<AbstractClass>): Mapping[] {
  const found = new Set<Mapping>();
  const add = (mapping: Mapping): void => {
    for (const member of familyOf(mappingOf(mapping.rootType))) found.add(member);
  };
  for (const type of types) add(mappingOf(type));
  for (const mapping of found) {
    checkRelations(mapping);
    checkPropertyNames(mapping);
    if (!mapping.base) checkDiscriminators(mapping);
    for (const relation of mapping.relations) targetsOf(relation).forEach(add);
  }
  return [...found];
}

function checkRelations(mapping: Mapping): void {
  for (const relation of mapping.relations) {
    if (relation.kind === 'children') inverseOf(relation);
    const stranger = targetsOf(relation).find((target) => target.database !== mapping.database);
    if (stranger && relation.kind === 'manyToMany') {
      new Site(mapping.type, relation.name).fail(
        `links to ${stranger.name}, which is in another database. Make the link a model with two @BelongsTo.`,
      );
    }
  }
}

function checkPropertyNames(mapping: Mapping): void {
  const indexed = (mapping.options.indexes ?? []).flatMap((index) => index.on);
  const unique = mapping.uniques.flatMap(({ property, scope }) => [property, ...scope]);
  for (const property of [...indexed, ...unique]) {
    const columns = columnsOf(mapping, property);
    if (columns.length > 0 && columns.every((column) => column.options.formula === undefined)) continue;
    const stored = new Set(mapping.columns.map((column) => column.property));
    new Site(mapping.type, property).fail(
      `is indexed or unique, but has no column.${suggest(property, stored)}`,
    );
  }
  for (const { property, ignoreCase } of mapping.uniques) {
    if (
      ignoreCase &&
      !columnsOf(mapping, property).every(({ typeName }) => /^(string|text)$/.test(typeName))
    ) {
      new Site(mapping.type, property).fail('is not text. Remove { ignoreCase }.');
    }
  }
  for (const { property } of mapping.searchables) {
    const field = mapping.fields.get(property);
    const site = new Site(mapping.type, property);
    if (!field) site.fail('is @Searchable but not mapped. Add @Property or a relation.');
    if (field?.kind === 'value' && UNSEARCHABLE.has(field.column.typeName)) {
      site.fail(`is ${field.column.typeName}, which cannot be searched. Remove @Searchable.`);
    }
  }
}

function checkDiscriminators(root: Mapping): void {
  const owners = new Map<string, Mapping>();
  for (const mapping of familyOf(root)) {
    const first = owners.get(mapping.discriminatorValue);
    if (first) {
      throw new MappingError(
        `${first.name} and ${mapping.name} are both stored as "${mapping.discriminatorValue}". ` +
          'Give one of them another { discriminatorValue }.',
      );
    }
    owners.set(mapping.discriminatorValue, mapping);
  }
}
