import type { Mapping } from '../../record/mapping/mapping.js';
import { isKindOf } from '../../record/mapping/navigation.js';
import { type Key, storedKey } from '../../record/state/keys.js';
import { stateOf } from '../../record/state/state-of.js';
import { MARKERS } from '../markers.js';
import { heldBy, isStoredRecord } from './held.js';
import type { RecordMember } from './members.js';

/** Where a record is, as a form posts it. */
export interface Address {
  readonly mapping: Mapping;
  readonly key: Key;
}

/** A key as a form holds it: its one value, or a JSON array of its parts. */
export function keyText({ mapping, key }: Address): string {
  const parts = mapping.key.map(({ type }, at) => type.format(key[at]));
  return parts.length === 1 ? parts[0]! : JSON.stringify(parts);
}

export function addressOf(record: object): Address {
  const state = stateOf(record);
  return { mapping: state.mapping, key: storedKey(state) };
}

/** Undefined for text that no row can have as its key. */
export function parseKeyText(mapping: Mapping, text: string): Key | undefined {
  const parts = mapping.key.length === 1 ? [text] : partsOf(text);
  if (parts.length !== mapping.key.length) return undefined;
  const parsed = mapping.key.map(({ type }, at) => type.parse(parts[at]!));
  return parsed.every((each) => 'value' in each) ? parsed.map(({ value }) => value) : undefined;
}

function partsOf(text: string): string[] {
  try {
    const parts: unknown = JSON.parse(text);
    return Array.isArray(parts) && parts.every((part) => typeof part === 'string') ? parts : [];
  } catch {
    return [];
  }
}

/** The name under which a form posts a record's key. */
export function keyNameOf({ key: [first] }: Mapping): string {
  return first!.generated === undefined ? MARKERS.key : first!.property;
}

/** The value of the option that stands for a record: its key, after a tag such as `Post:` if it needs one. */
export function choiceText({ targets }: RecordMember, address: Address): string {
  if (targets.has('')) return keyText(address);
  const [tag] = [...targets].findLast(([, { type }]) => isKindOf(address.mapping.type, type)) ?? [];
  return `${tag}:${keyText(address)}`;
}

export function parseChoiceText({ targets }: RecordMember, text: string): Address | undefined {
  const colon = targets.has('') ? -1 : text.indexOf(':');
  const mapping = targets.get(text.slice(0, Math.max(colon, 0)));
  const key = mapping && parseKeyText(mapping, text.slice(colon + 1));
  return key && { mapping, key };
}

/** The options that are chosen now. A reference need not be loaded for this. */
export function chosenTexts(holder: object, member: RecordMember): string[] {
  if (member.relation?.kind === 'reference') {
    const reference = stateOf(holder).association(member.relation);
    const address = reference.awaitsTarget ? undefined : reference.address;
    return address ? [choiceText(member, address)] : [];
  }
  return heldBy(holder, member)
    .filter(isStoredRecord)
    .map((record) => choiceText(member, addressOf(record)));
}
