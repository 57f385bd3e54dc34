import { allOf, anyOf, type Fragment, NEVER, sql } from '../../database/fragments.js';
import type { RecordState } from '../state/record-state.js';
import type { Origin } from './fetch.js';
import { findRecords, originOf } from './find.js';
import { withStableOrder } from './ordering.js';
import { Source } from './source.js';
import { applyDefaultScopes, type Expression, type Ordering, type QuerySpec, withCondition } from './spec.js';

/** A row's place in an order: its value for each ordering, as the database's own text, so that nothing rounds. */
export type Position = readonly (string | null)[];

export interface Batch {
  readonly states: RecordState[];
  readonly positions: Position[];
}

/** The first `size` records that come after a position. The order must be a stable one. */
export async function batchAfter(
  spec: QuerySpec,
  position: Position | undefined,
  size: number,
  origin: Origin,
): Promise<Batch> {
  const source = new Source(spec.mapping);
  const rest = position
    ? { ...withCondition(spec, after(spec.orderings, position)), offset: undefined }
    : spec;
  // Named, or `order by` would find two output columns called as the one it sorts by.
  const columns = spec.orderings.map(({ expression }) => sql`${expression(source)}::text as position`);
  const { states, rows, firstExtra } = await findRecords({ ...rest, limit: size }, origin, { columns });
  return { states, positions: rows.map((row) => row.slice(firstExtra) as Position) };
}

/**
 * Reads in batches, each starting where the last one ended. No connection is held in between,
 * so the loop's body may query and write, on the embedded database too.
 */
export function streamRecords(query: QuerySpec, batchSize: number): AsyncGenerator<object, void> {
  // Settled now, because the reader may be in another context than this call.
  const spec = withStableOrder(applyDefaultScopes(query));
  const origin = { ...originOf(spec.mapping), tracked: false };
  return (async function* () {
    let position: Position | undefined;
    for (let left = spec.limit ?? Infinity; left > 0; left -= batchSize) {
      const { states, positions } = await batchAfter(spec, position, Math.min(batchSize, left), origin);
      for (const state of states) yield state.record;
      if (states.length < batchSize) return;
      position = positions.at(-1);
    }
  })();
}

function after(orderings: readonly Ordering[], position: Position): Expression {
  return (source) => {
    const values = orderings.map(({ expression }) => expression(source));
    const { descending } = orderings[0]!;
    if (orderings.every((ordering) => !ordering.nullable && ordering.descending === descending)) {
      // An index can serve a comparison of rows.
      return sql`(${sql.join(values)}) ${sql.raw(descending ? '<' : '>')} (${sql.join(position)})`;
    }
    const ties = values.map((value, at) =>
      position[at] === null ? sql`${value} is null` : sql`${value} = ${position[at]}`,
    );
    return anyOf(
      orderings.map((ordering, at) =>
        allOf([...ties.slice(0, at), beyond(ordering, values[at]!, position[at]!)]),
      ),
    );
  };
}

function beyond({ descending, nullsFirst }: Ordering, value: Fragment, bound: string | null): Fragment {
  if (bound === null) return nullsFirst ? sql`${value} is not null` : NEVER;
  const further = sql`${value} ${sql.raw(descending ? '<' : '>')} ${bound}`;
  return nullsFirst ? further : anyOf([further, sql`${value} is null`]);
}
