import { NEVER, sql } from '../../database/fragments.js';
import { getOrCreate } from '../../support/objects.js';
import type { AbstractClass } from '../../support/types.js';
import { friendlyNameOf } from '../../validation/friendly-name.js';
import { QueryError } from '../errors.js';
import { membersOf, type SearchDeclaration } from '../mapping/declarations.js';
import type { Field, Mapping, Typed } from '../mapping/mapping.js';
import { isRelation } from '../mapping/navigation.js';
import type { Test } from '../query/comparisons.js';
import { opposite, someOf } from '../query/filters.js';
import { type Expression, specFor } from '../query/spec.js';
import { hasRelated, hasValue, reachableTarget } from '../query/subqueries.js';
import { parseTerms, type Term } from './terms.js';
import { testFor } from './value-tests.js';

/** A searchable property: a value, or something that has searchable properties of its own. */
type Place = { readonly names: readonly string[] } & (
  | { readonly typed: Typed; readonly match: SearchDeclaration['match']; apply(test: Test): Expression }
  | { readonly inner: readonly Place[]; reach(condition: Expression): Expression }
);

const LONGEST_SEARCH = 2000;
const MOST_TERMS = 64;
const MOST_HOPS = 2;

const places = new WeakMap<Mapping, readonly Place[]>();

const simplified = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, '');

/** The conditions for what was typed into a search box: one for each term. */
export function searchConditions(mapping: Mapping, input: string | null | undefined): Expression[] {
  const searchable = getOrCreate(places, mapping, () => placesIn(mapping, mapping.type, mapping.fields, []));
  if (searchable.length === 0) {
    throw new QueryError(`${mapping.name} has nothing to search. Put @Searchable() on a property.`);
  }
  const text = String(input ?? '');
  const terms = text.length > LONGEST_SEARCH ? undefined : parseTerms(text);
  if (!terms || terms.length > MOST_TERMS) return [() => NEVER];
  return terms.map((term) => termCondition(searchable, term));
}

function termCondition(searchable: readonly Place[], term: Term): Expression {
  const named =
    term.field === undefined ? undefined : narrow(searchable, term.field.split('.').map(simplified));
  if (!named) {
    return (
      anywhere(searchable, { ...term, field: undefined, operator: ':', text: term.whole }) ?? (() => NEVER)
    );
  }
  const condition = anywhere([named], term) ?? (() => NEVER);
  return term.operator.startsWith('!') ? opposite(condition) : condition;
}

/** The place that a path of names leads to, with all else on the way left out. */
function narrow(among: readonly Place[], [name, ...rest]: readonly string[]): Place | undefined {
  const place = among.find(({ names }) => names.includes(name!));
  if (!place || rest.length === 0) return place;
  const inner = 'inner' in place ? narrow(place.inner, rest) : undefined;
  return inner && { ...place, inner: [inner] };
}

function anywhere(among: readonly Place[], term: Term): Expression | undefined {
  const conditions = among.flatMap((place) => {
    if ('inner' in place) {
      const inner = anywhere(place.inner, term);
      return inner ? [place.reach(inner)] : [];
    }
    const test = testFor(place.typed, place.match, term);
    return test ? [place.apply(test)] : [];
  });
  return conditions.length === 0 ? undefined : someOf(conditions);
}

function placesIn(
  mapping: Mapping,
  type: AbstractClass,
  fields: ReadonlyMap<string, Field>,
  hops: readonly Mapping[],
): Place[] {
  return membersOf(type).searchables.flatMap(({ property, name, match }): Place[] => {
    const field = fields.get(property);
    const names = [property, friendlyNameOf(type, property), name ?? property].map(simplified);
    if (!field) return [];
    if (field.kind === 'value') {
      const { column } = field;
      return [
        { names, match, typed: column, apply: (test) => (source) => test(sql.raw(source.column(column))) },
      ];
    }
    if (field.kind === 'values')
      return [{ names, match, typed: field, apply: (test) => hasValue(field, test) }];
    if (!isRelation(field)) {
      return [
        { names, inner: placesIn(mapping, field.type, field.fields, hops), reach: (condition) => condition },
      ];
    }
    const target = reachableTarget(mapping, field);
    // Going back to a class would find a link by the words of every other link that shares a tag.
    if (hops.length === MOST_HOPS || hops.includes(target)) return [];
    const inner = placesIn(target, target.type, target.fields, [...hops, mapping]);
    return [
      { names, inner, reach: (condition) => hasRelated(field, specFor(target, { conditions: [condition] })) },
    ];
  });
}
