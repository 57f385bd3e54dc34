import type { Locale } from '../../i18n/locale.js';
import { type NamedType, showValue, withPlainLineEnds } from '../../values/typed-value.js';
import type { Parsed } from '../../values/value-type.js';
import { MARKERS } from '../markers.js';
import type { ListMember, MapMember } from '../shape/members.js';
import { readOne } from './bind-value.js';
import type { Binding, Job } from './binding.js';
import { Input, isBlank, type Sent } from './input.js';

/** One value of a list, and the input that it is part of. */
interface Item {
  readonly input: Input;
  readonly sent: Sent | undefined;
}

const textOf = ({ input, sent }: Item): string =>
  sent === undefined ? JSON.stringify(input.json?.value ?? '') : String(sent ?? '');

const isFilled = ({ sent }: Item): boolean => sent === undefined || !isBlank(sent);

/** `sent` is undefined for an object or a list. */
function itemsIn(input: Input): Item[] {
  if (input.values.length === 0) return [{ input, sent: undefined }];
  return input.values.map((sent) => ({ input, sent }));
}

/** The items of a repeated name, of indexed names or of a JSON array. Blank ones are dropped. */
function itemsOf(input: Input): Item[] {
  const own = input.values.map((sent) => ({ input, sent }));
  return [...own, ...input.entries.flatMap(([, child]) => itemsIn(child))].filter(isFilled);
}

/** The texts that a form shows for a list. */
export function shownTexts(member: ListMember, list: unknown, locale: Locale): string[] {
  return Array.from((list ?? []) as Iterable<unknown>, (value) => showValue(member, value, locale));
}

/** Whether the items are what a form showed. Checkboxes cannot show an order or a repeat. */
export function isListAsShown(member: ListMember, list: unknown, input: Input, locale: Locale): boolean {
  const asPosted = (texts: string[]): string => {
    const lines = texts.filter((text) => !isBlank(text)).map(withPlainLineEnds);
    return JSON.stringify(member.type.choices ? [...new Set(lines)].sort() : lines);
  };
  const isOrdered = member.type.choices !== undefined && input.child(MARKERS.present) === undefined;
  return (
    !input.json &&
    !isOrdered &&
    asPosted(itemsOf(input).map(textOf)) === asPosted(shownTexts(member, list, locale))
  );
}

/** Gives a function that reads an item, as the value that it had before if its text is untouched. */
function itemReader(
  binding: Binding,
  named: NamedType,
  before: Iterable<unknown>,
): (item: Item) => Parsed<unknown> {
  const shown = new Map<unknown, unknown>();
  for (const value of before) shown.set(showValue(named, value, binding.context.locale), value);
  return ({ input, sent }) => {
    if (!input.json && shown.has(sent)) return { value: shown.get(sent) };
    if (sent === undefined && !(named.typeName === 'json' && input.json))
      return { problem: 'must be a single value' };
    if (sent !== undefined && isBlank(sent)) return { problem: 'is required' };
    return readOne(binding, named, input, sent ?? null);
  };
}

/** A list's rejected text is a JSON array of all that was typed. */
export function bindList(binding: Binding, member: ListMember, { holder, input }: Job): void {
  const current = Reflect.get(holder, member.name) as Iterable<unknown> | null | undefined;
  if (current && isListAsShown(member, current, input, binding.context.locale)) return;
  const items = itemsOf(input);
  const values: unknown[] = [];
  for (const parsed of items.map(itemReader(binding, member, current ?? []))) {
    if ('problem' in parsed)
      return binding.reject(
        holder,
        member,
        JSON.stringify(items.map(textOf)),
        `has a value that ${parsed.problem}`,
      );
    values.push(parsed.value);
  }
  const distinct = (): unknown[] => [
    ...new Map(values.map((each) => [member.type.format(each), each])).values(),
  ];
  Reflect.set(holder, member.name, member.isSet ? new Set(distinct()) : values);
}

/** The pairs of `prices[EUR]=5`, of a JSON object, or of rows with a `key` and a `value`. */
function pairsOf(input: Input): [key: Item, value: Item][] {
  const one = (part: Input | undefined): Item => (part ? itemsIn(part)[0]! : { input, sent: '' });
  const pairs = input.entries.map(([name, child]): [Item, Item] =>
    !child.json && child.child('key')
      ? [one(child.child('key')), one(child.child('value'))]
      : [{ input: new Input(), sent: name }, one(child)],
  );
  return pairs.filter((pair) => pair.some(isFilled));
}

export const isMapBlank = (input: Input): boolean => pairsOf(input).length === 0;

/** A map's rejected text is a JSON array of the pairs that were typed. */
export function bindMap(binding: Binding, member: MapMember, { holder, input }: Job): void {
  const current = Reflect.get(holder, member.name) as Map<unknown, unknown>;
  const pairs = pairsOf(input);
  const reject = (problem: string): void =>
    binding.reject(holder, member, JSON.stringify(pairs.map((pair) => pair.map(textOf))), problem);
  if (input.texts.length > 0) return reject('must be a group of fields');
  const readKey = itemReader(binding, member.key, current.keys());
  const readValue = itemReader(binding, member, current.values());
  const map = new Map<unknown, unknown>();
  for (const pair of pairs) {
    const [key, value] = [readKey(pair[0]), readValue(pair[1])];
    if ('problem' in key) return reject(`has a key that ${key.problem}`);
    if ('problem' in value) return reject(`has a value that ${value.problem}`);
    if (map.has(key.value)) return reject('has a key that must be given only once');
    map.set(key.value, value.value);
  }
  Reflect.set(holder, member.name, map);
}
