import type { Mapping } from '../../record/mapping/mapping.js';
import { inverseOf } from '../../record/mapping/navigation.js';
import { type QuerySpec, withCondition } from '../../record/query/spec.js';
import { filterConditions } from '../../record/query/filters.js';
import { getOrCreate } from '../../support/objects.js';
import { heldBy, hold, isStoredRecord, load } from '../shape/held.js';
import { type Address, addressOf, choiceText, chosenTexts, parseChoiceText } from '../shape/key-text.js';
import type { RecordMember } from '../shape/members.js';
import { keysIn, MALFORMED, postedKey } from './auto-load.js';
import type { Binding, Job } from './binding.js';
import { findEach, scopedSpec } from './find-records.js';
import type { Input } from './input.js';
import type { Entry } from './plan.js';

/** An id that is unknown and one that is out of scope get the same words, so neither can be told. */
export const NOT_A_CHOICE = 'must be one of the choices offered';

/** The ids in `tags=3`, `tags[]=3`, `tags[0].id=3`, `owner.id=3` and their JSON, each in its usual spelling. */
export function postedChoices(member: RecordMember, input: Input): string[] {
  const [mapping] = member.targets.values();
  const idsIn = (part: Input): string[] => {
    if (part.values.length > 0 || part.children.size === 0) return keysIn(part);
    return [postedKey(part, mapping!) ?? (part.entries.length > 0 ? MALFORMED : '')];
  };
  const isList = member.many && postedKey(input, mapping!) === undefined;
  const texts = isList
    ? [...keysIn(input), ...input.entries.flatMap(([, child]) => idsIn(child))]
    : idsIn(input);
  return [...new Set(texts.filter((text) => text !== '').map((text) => usualSpelling(member, text)))];
}

export function usualSpelling(member: RecordMember, text: string): string {
  const address = parseChoiceText(member, text);
  return address ? choiceText(member, address) : text;
}

/** The records that the texts stand for, within the entry's scope: one query for each class. */
export async function findChoices(
  binding: Binding,
  entry: Entry<RecordMember>,
  texts: Iterable<string>,
): Promise<Map<string, object>> {
  const wanted = new Map<Mapping, [text: string, address: Address][]>();
  for (const text of new Set(texts)) {
    const address = parseChoiceText(entry.member, text);
    if (address) getOrCreate(wanted, address.mapping, () => []).push([text, address]);
  }
  const found = new Map<string, object>();
  for (const [mapping, asked] of wanted) {
    const keys = asked.map(([, { key }]) => key);
    const records = await findEach(choosable(binding, entry, mapping), keys);
    for (const [at, record] of records.entries()) if (record) found.set(asked[at]![0], record);
  }
  return found;
}

function choosable(
  { context }: Binding,
  { member, scope }: Entry<RecordMember>,
  mapping: Mapping,
): QuerySpec {
  const { relation } = member;
  const spec = scopedSpec(mapping, scope, context);
  if (relation === undefined || relation.kind === 'reference') return spec;
  const scoped = relation.scope?.(spec) ?? spec;
  if (relation.kind === 'manyToMany') return scoped;
  // A child is never taken from another parent.
  return filterConditions(mapping, { [inverseOf(relation).name]: null }).reduce(withCondition, scoped);
}

/** The stored records that a member holds, by the text that stands for each. */
export function heldByText(holder: object, member: RecordMember): Map<string, object> {
  const stored = heldBy(holder, member).filter(isStoredRecord);
  return new Map(stored.map((record) => [choiceText(member, addressOf(record)), record]));
}

/** Sets a member of each holder to the records chosen by id. What it holds already needs no scope's leave. */
export async function bindChoices(
  binding: Binding,
  entry: Entry<RecordMember>,
  jobs: readonly Job[],
): Promise<void> {
  const { member } = entry;
  const holders = jobs.map(({ holder }) => holder);
  if (member.relation?.kind !== 'reference') await load(holders, member);
  const requests = jobs.map(({ holder, input }) => ({
    holder,
    texts: postedChoices(member, input),
    before: new Set(chosenTexts(holder, member)),
  }));
  const fresh = requests.flatMap(({ texts, before }) => texts.filter((text) => !before.has(text)));
  const found = await findChoices(binding, entry, fresh);

  for (const { holder, texts, before } of requests) {
    const reject = (problem: string): void => binding.reject(holder, member, JSON.stringify(texts), problem);
    const isSame =
      texts.length > 0 && texts.length === before.size && texts.every((text) => before.has(text));
    if (isSame) continue;
    const held = heldByText(holder, member);
    const records = texts.map((text) => held.get(text) ?? found.get(text));
    if (texts.length > 1 && !member.many) reject('must be given only once');
    else if (!records.every((record) => record !== undefined)) reject(NOT_A_CHOICE);
    else if (records.length === 0 && !member.many && !member.nullable) binding.rejectEmpty(holder, member);
    else hold(holder, member, records);
  }
}
