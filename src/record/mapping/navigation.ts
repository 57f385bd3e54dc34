import { suggest } from '../../support/suggest.js';
import type { AbstractClass } from '../../support/types.js';
import { UnknownPropertyError } from '../errors.js';
import { descendantsOf } from './declarations.js';
import type { Children, Column, Field, Mapping, Reference, Relation, Through } from './mapping.js';
import { mappingOf } from './registry.js';
import { Site } from './site.js';

export function isRelation(field: Field): field is Relation {
  return field.kind !== 'value' && field.kind !== 'embedded' && field.kind !== 'values';
}

export function isKindOf(type: AbstractClass, base: AbstractClass): boolean {
  return type === base || type.prototype instanceof base;
}

/** The mappings of a class and of all its subclasses. */
export function familyOf(mapping: Mapping): Mapping[] {
  return [mapping, ...descendantsOf(mapping.type).map(mappingOf)];
}

export function fieldOf<F>(holder: { name: string; fields: ReadonlyMap<string, F> }, name: string): F {
  const field = holder.fields.get(name);
  if (field) return field;
  const shown = String(name).slice(0, 100);
  throw new UnknownPropertyError(
    `${holder.name} has no mapped property "${shown}".${suggest(shown, holder.fields.keys())}`,
  );
}

/** The columns in the record's own row that store a property, which may be a path into an embedded value. */
export function columnsOf(mapping: Mapping, property: string): Column[] {
  return mapping.columns.filter((column) => `${column.property}.`.startsWith(`${property}.`));
}

/** The tag by which a reference knows a class, the nearest base's if it has none of its own. */
export function tagOf(reference: Reference, type: AbstractClass): string | undefined {
  let best: [string, AbstractClass] | undefined;
  for (const entry of reference.targets) {
    if (isKindOf(type, entry[1]) && (!best || isKindOf(entry[1], best[1]))) best = entry;
  }
  return best?.[0];
}

/** The reference by which children point back to their parent. */
export function inverseOf(relation: Children): Reference {
  const target = mappingOf(relation.target);
  const inverse = target.fields.get(relation.inverse);
  const site = new Site(relation.owner, relation.name);
  const name = `${target.name}.${relation.inverse}`;
  if (inverse?.kind !== 'reference') {
    const references = target.relations.filter(({ kind }) => kind === 'reference').map((each) => each.name);
    return site.fail(
      `is the other side of ${name}, which must be a @BelongsTo.${suggest(relation.inverse, references)}`,
    );
  }
  if (tagOf(inverse, relation.owner) === undefined) {
    site.fail(
      `is the other side of ${name}, which cannot point to a ${relation.owner.name}. Change its target.`,
    );
  }
  return inverse;
}

/** The two relations that a through relation follows. */
export function stepsOf(relation: Through): readonly [Relation, Relation] {
  const site = new Site(relation.owner, relation.name);
  const step = (mapping: Mapping, name: string): Relation => {
    const others = mapping.relations.filter((each) => each !== relation);
    const found = others.find((each) => each.name === name);
    const choices = others.map((each) => each.name);
    return (
      found ??
      site.fail(`follows ${mapping.name}.${name}, which must be a relation.${suggest(name, choices)}`)
    );
  };
  const via = step(mappingOf(relation.owner), relation.via);
  const [middle, ...others] = via.kind === 'through' && via.index > relation.index ? [] : targetsOf(via);
  if (!middle || others.length > 0) {
    return site.fail(`cannot go through ${via.name}, which is polymorphic or is declared after it.`);
  }
  return [via, step(middle, relation.source)];
}

/** The classes that a relation can hold: one, unless it is polymorphic. */
export function targetsOf(relation: Relation): Mapping[] {
  if (relation.kind === 'reference') return [...relation.targets.values()].map(mappingOf);
  return relation.kind === 'through' ? targetsOf(stepsOf(relation)[1]) : [mappingOf(relation.target)];
}
