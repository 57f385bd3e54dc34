import { hiddenField } from '../../support/hidden-field.js';
import { getOrCreate } from '../../support/objects.js';
import { heldBy } from './held.js';
import type { NestedMember } from './members.js';

/** One object of a list, as a form has it. */
export interface Row {
  /** What stands in brackets in the names of its fields. */
  readonly key: string;
  readonly item: object;
  /** Whether it was posted with `_delete`, and so is no longer in the list. */
  readonly removed: boolean;
}

const USABLE_KEY = /^[a-z\d]\w{0,39}$/i;
const posted = hiddenField<Map<string, readonly Row[]>>();

/** Keeps the rows as they were posted, so that a form which comes back has the same ones. */
export function rememberRows(holder: object, { name }: NestedMember, rows: readonly Row[]): void {
  getOrCreate(posted, holder, () => new Map()).set(name, rows);
}

/** The rows of a list that is loaded: those that were posted, then any others. */
export function rowsOf(holder: object, member: NestedMember): Row[] {
  const others = new Set(heldBy(holder, member));
  const rows = (posted.get(holder)?.get(member.name) ?? []).filter(
    ({ item, removed }) => others.delete(item) || removed,
  );
  const nextKey = keysAfter(rows);
  return [
    ...rows.map((row) => (USABLE_KEY.test(row.key) ? row : { ...row, key: nextKey() })),
    ...[...others].map((item) => ({ key: nextKey(), item, removed: false })),
  ];
}

/** Gives a function that counts through the numbers which no row has as its key. */
export function keysAfter(rows: readonly Row[]): () => string {
  const taken = new Set(rows.map(({ key }) => key));
  let next = 0;
  return () => {
    while (taken.has(String(next))) next++;
    return String(next++);
  };
}
