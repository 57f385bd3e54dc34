import { MARKERS } from '../markers.js';
import { heldBy, hold, isStoredRecord, load } from '../shape/held.js';
import type { NestedMember, RecordMember } from '../shape/members.js';
import { rememberRows, type Row } from '../shape/rows.js';
import { tidy } from '../../values/typed-input.js';
import { POLICIES, postedKey } from './auto-load.js';
import { findChoices, heldByText, usualSpelling } from './bind-choices.js';
import { NOT_A_GROUP } from './bind-nested.js';
import { isTicked } from './bind-value.js';
import type { Binding, Job } from './binding.js';
import type { Input } from './input.js';
import type { Entry } from './plan.js';
import { isUntouched } from './untouched.js';

/** A row as it was posted. */
interface Posted {
  readonly key: string;
  readonly input: Input;
  /** The record that it names, if any. */
  readonly id: string | undefined;
}

/** Adds, finds, orders and removes the rows of each holder. Gives the jobs that fill them. */
export async function prepareRows(
  binding: Binding,
  entry: Entry<NestedMember>,
  jobs: readonly Job[],
): Promise<Job[]> {
  const { member } = entry;
  await load(
    jobs.map(({ holder }) => holder),
    member,
  );
  const requests = jobs.map(({ holder, input }) => ({
    holder,
    input,
    posted: postedRows(binding, entry, input),
    held: member.kind === 'record' ? heldByText(holder, member) : new Map<string, object>(),
  }));
  const fresh = requests.flatMap(({ posted, held }) =>
    posted.flatMap(({ id }) => (id && !held.has(id) ? id : [])),
  );
  const found = entry.chooses ? await findChoices(binding, entry as Entry<RecordMember>, fresh) : undefined;
  return requests.flatMap(({ holder, input, posted, held }) =>
    arrange(binding, entry, { holder, input }, posted, (id) => held.get(id) ?? found?.get(id)),
  );
}

/** The rows that say anything, by `_position` and then in the order sent. */
function postedRows(
  { context, autoLoad }: Binding,
  { member, inner }: Entry<NestedMember>,
  input: Input,
): Posted[] {
  const plan = inner!;
  const { mapping } = plan.shape;
  const blank = plan.shape.create();
  const rows = input.entries.flatMap(([key, row], at) => {
    const sentId =
      mapping && POLICIES[autoLoad].nested.loads ? postedKey(row, mapping, plan.entries) : undefined;
    const id = sentId && usualSpelling(member as RecordMember, sentId);
    const shown = row.child(MARKERS.spare) ? blank : undefined;
    if (!id && row.texts.length === 0 && isUntouched(plan, row, shown, context.locale)) return [];
    const position = Number(tidy(row.child(MARKERS.position)?.texts[0] ?? 'none').replace(',', '.'));
    // Of two rows that claim one place, the one that was moved there gets it.
    return { key, input: row, id, place: Number.isFinite(position) ? position : at + 1, at };
  });
  return rows.sort((a, b) => a.place - b.place || b.at - a.at);
}

function arrange(
  binding: Binding,
  entry: Entry<NestedMember>,
  { holder, input }: Job,
  posted: readonly Posted[],
  find: (id: string) => object | undefined,
): Job[] {
  const { member } = entry;
  const withoutKey = member.kind === 'record' ? POLICIES[binding.autoLoad].nested.withoutKey : 'new';
  const rows = new Map<object, Row & { input: Input }>();
  let problem = input.texts.length > 0 ? NOT_A_GROUP : undefined;

  for (const { key, input: sent, id } of posted) {
    const known = id ? find(id) : undefined;
    let removed = isTicked(sent.child(MARKERS.delete));
    if (sent.values.length > 0) {
      if (sent.texts.length > 0) problem = `has a row that ${NOT_A_GROUP}`;
      continue;
    }
    if (!id && (removed || withoutKey === 'null')) continue;
    if (!id && withoutKey === 'refuse') problem = 'cannot have rows added';
    // What was typed comes back in a new row, since someone else may just have removed the old one.
    if (id && !known) problem = 'has a row that no longer exists';
    if (id && !known && removed) continue;
    if (known && rows.has(known)) {
      problem = 'has a row that must be given only once';
      continue;
    }
    if (removed && !entry.removes) [problem, removed] = ['cannot have rows removed', false];
    const item = known ?? entry.inner!.shape.create();
    rows.set(item, { key, item, removed, input: sent });
  }

  const kept = [...rows.values()].filter(({ removed }) => !removed);
  // A stored row that was not on the form is left alone.
  const unposted = heldBy(holder, member).filter((item) => isStoredRecord(item) && !rows.has(item));
  const items = [...kept.map(({ item }) => item), ...unposted];
  hold(holder, member, items);
  if (entry.position !== undefined) number(items.slice(0, kept.length), unposted, entry.position);
  rememberRows(holder, member, [...rows.values()]);
  if (problem !== undefined) binding.reject(holder, member, '[]', problem);
  return kept.map(({ item, input: sent }) => ({ holder: item, input: sent }));
}

/** Numbers the posted rows in their order, changing no position that is in order already. */
function number(posted: readonly object[], unposted: readonly object[], column: string): void {
  const positionOf = (item: object): number => Number(Reflect.get(item, column) ?? 0);
  const stored = posted.filter(isStoredRecord);
  const isInOrder = stored.every(
    (item, at) => item === posted[at] && (at === 0 || positionOf(stored[at - 1]!) <= positionOf(item)),
  );
  if (!isInOrder) {
    for (const [at, item] of [...posted, ...unposted].entries()) Reflect.set(item, column, at + 1);
    return;
  }
  let last = [...stored, ...unposted].reduce((highest, item) => Math.max(highest, positionOf(item)), 0);
  for (const item of posted.slice(stored.length)) Reflect.set(item, column, ++last);
}
