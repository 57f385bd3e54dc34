import { sql } from '../../database/fragments.js';
import { isSingle } from '../associations/handles.js';
import { QueryError } from '../errors.js';
import type { Column, Field, Mapping, Relation } from '../mapping/mapping.js';
import { fieldOf, isRelation } from '../mapping/navigation.js';
import { type Expression, SOFT_DELETE, specFor } from './spec.js';
import { hasRelated, reachableTarget, relatedValue } from './subqueries.js';

/** Where a dotted path such as `owner.address.city` leads. */
export interface Path {
  /** The relations on the way, each with the class that it reaches. */
  readonly hops: readonly (readonly [Relation, Mapping])[];
  /** The class that has `field`. */
  readonly mapping: Mapping;
  readonly field: Field;
  /** How messages name it. */
  readonly label: string;
}

/** One value of each row that a query finds. */
export interface Scalar {
  readonly expression: Expression;
  readonly column: Column;
  readonly nullable: boolean;
}

const MOST_STEPS = 8;

export function resolvePath(root: Mapping, path: string): Path {
  const own = root.fields.get(path);
  if (own) return { hops: [], mapping: root, field: own, label: `${root.name}.${path}` };
  const [first, ...rest] = typeof path === 'string' ? path.split('.', MOST_STEPS + 1) : [];
  if (first === undefined || rest.length >= MOST_STEPS) {
    throw new QueryError(`A property of ${root.name} must be named by text, in at most ${MOST_STEPS} steps.`);
  }
  const hops: [Relation, Mapping][] = [];
  let mapping = root;
  let field: Field = fieldOf(root, first);
  for (const name of rest) {
    if (isRelation(field)) {
      mapping = reachableTarget(mapping, field);
      hops.push([field, mapping]);
      field = fieldOf(mapping, name);
    } else {
      const fields: ReadonlyMap<string, Field> = field.kind === 'embedded' ? field.fields : new Map();
      field = fieldOf({ name: `${mapping.name}.${field.name}`, fields }, name);
    }
  }
  return { hops, mapping, field, label: `${root.name}.${path}` };
}

/** Turns a condition on the class at the end of a path into one on the class at its start. */
export function acrossHops({ hops }: Path, condition: Expression): Expression {
  return hops.reduceRight(
    (inner, [relation, mapping]) => hasRelated(relation, specFor(mapping, { conditions: [inner] })),
    condition,
  );
}

/** A path to sort by, select or aggregate. A reference gives its key. */
export function resolveScalar(root: Mapping, name: string): Scalar {
  const { hops, field, label } = resolvePath(root, name);
  const [column, ...others] =
    field.kind === 'reference' ? field.columns : [field.kind === 'value' && field.column];
  if (!column || others.length > 0) {
    throw new QueryError(`${label} is not a single value. Name one of its properties instead.`);
  }
  let expression: Expression = (source) => sql.raw(source.column(column));
  for (const [relation, mapping] of hops.toReversed()) {
    if (relation.kind === 'through' || !isSingle(relation)) {
      throw new QueryError(`${label} has many values for each ${root.name}. Use a formula property instead.`);
    }
    const unscoped = relation.kind === 'reference' ? [SOFT_DELETE] : [];
    expression = relatedValue(relation, specFor(mapping, { unscoped }), expression);
  }
  const nullable = hops.length > 0 || column.nullable || column.sparse || !column.insertable;
  return { expression, column, nullable };
}
