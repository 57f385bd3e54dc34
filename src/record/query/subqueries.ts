import { type Fragment, sql, whereClause } from '../../database/fragments.js';
import { QueryError } from '../errors.js';
import type { Mapping, Relation, Through, ValuesField } from '../mapping/mapping.js';
import { inverseOf, stepsOf, tagOf, targetsOf } from '../mapping/navigation.js';
import { pairwiseEqual, type Source } from './source.js';
import { conditionsOf, type Expression, type QuerySpec, specFor } from './spec.js';

type Direct = Exclude<Relation, Through>;

/** The class at the far end of a relation, where one statement can reach it. */
export function reachableTarget(owner: Mapping, relation: Relation): Mapping {
  const [target, ...others] = targetsOf(relation);
  const name = `${owner.name}.${relation.name}`;
  const last = relation.kind === 'through' ? stepsOf(relation)[1] : relation;
  if (others.length > 0 || (last.kind === 'reference' && last.polymorphic)) {
    throw new QueryError(
      `${name} is polymorphic, so a query cannot look into it. Filter by a record instead.`,
    );
  }
  if (target!.database !== owner.database) {
    throw new QueryError(
      `${name} leads to another database. Query that one first, and filter by the records.`,
    );
  }
  return target!;
}

/** That a record has a related one which `related` finds. */
export function hasRelated(relation: Relation, related: QuerySpec): Expression {
  if (relation.kind === 'through') {
    const [via, last] = stepsOf(relation);
    return hasRelated(via, specFor(targetsOf(via)[0]!, { conditions: [hasRelated(last, related)] }));
  }
  return (source) => sql`exists (${relatedRows(source, relation, related, () => sql`1`)})`;
}

/** A value of the one record at the far end of a relation, or null. */
export function relatedValue(relation: Direct, related: QuerySpec, value: Expression): Expression {
  return (source) => sql`(${relatedRows(source, relation, related, value)} limit 1)`;
}

/** That a value collection has a value for which `test` holds. */
export function hasValue(field: ValuesField, test: (value: Fragment) => Fragment): Expression {
  return (source) => {
    const inner = source.nested(source.mapping);
    const owner = inner.referringColumns(field.table, field.ownerColumns, source.mapping);
    const link = sql.raw(pairwiseEqual(owner, source.keyColumns(source.mapping.key)));
    const value = sql`${sql.raw(inner.alias(field.table))}.${sql.id(field.valueColumn)}`;
    return sql`exists (select 1 from ${sql.raw(inner.table(field.table))} where ${link} and ${test(value)})`;
  };
}

function relatedRows(outer: Source, relation: Direct, related: QuerySpec, selected: Expression): Fragment {
  const { mapping } = related;
  const inner = outer.nested(mapping);
  const ownKey = outer.keyColumns(outer.mapping.key);
  let from = inner.from();
  const links: Fragment[] = [];
  if (relation.kind === 'reference') {
    links.push(sql.raw(pairwiseEqual(inner.keyColumns(mapping.key), outer.keyColumns(relation.columns))));
  } else if (relation.kind === 'children') {
    const inverse = inverseOf(relation);
    const columns = inner.keyColumns(inverse.columns);
    links.push(sql.raw(pairwiseEqual(ownKey, columns)));
    if (inverse.polymorphic)
      links.push(sql`${sql.raw(columns.at(-1)!.sql)} = ${tagOf(inverse, relation.owner)}`);
  } else {
    const { table, ownerColumns, targetColumns } = relation;
    const toTarget = pairwiseEqual(
      inner.referringColumns(table, targetColumns, mapping),
      inner.keyColumns(mapping.key),
    );
    from += ` join ${inner.table(table)} on ${toTarget}`;
    links.push(sql.raw(pairwiseEqual(inner.referringColumns(table, ownerColumns, outer.mapping), ownKey)));
  }
  const scoped = relation.kind !== 'reference' && relation.scope ? relation.scope(related) : related;
  return sql`select ${selected(inner)} from ${sql.raw(from)}${whereClause([...links, ...conditionsOf(scoped, inner)])}`;
}
