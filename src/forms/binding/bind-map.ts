import type { Locale } from '../../i18n/locale.js';
import { showValue, withPlainLineEnds } from '../../values/typed-value.js';
import type { MapMember } from '../shape/members.js';
import type { Binding, Job } from './binding.js';
import { Input, isBlank } from './input.js';
import { isFilled, type Item, itemReader, textOf } from './items.js';

/** The pairs of `prices[EUR]=5`, of a JSON object, or of rows with a `key` and a `value`. */
function pairsOf(input: Input): [key: Item, value: Item][] {
  const one = (part: Input | undefined): Item => {
    if (part === undefined) return { input, sent: '' };
    return { input: part, sent: part.values.length === 1 ? part.values[0] : undefined };
  };
  const pairs = input.entries.map(([name, child]): [Item, Item] =>
    !child.json && child.child('key')
      ? [one(child.child('key')), one(child.child('value'))]
      : [{ input: new Input(), sent: name }, one(child)],
  );
  return pairs.filter((pair) => pair.some(isFilled));
}

/** The pairs of texts that a form shows for a map. */
export function shownPairs(member: MapMember, map: unknown, locale: Locale): string[][] {
  return Array.from((map ?? []) as Map<unknown, unknown>, ([key, value]) => [
    showValue(member.key, key, locale),
    showValue(member, value, locale),
  ]);
}

export function isMapAsShown(member: MapMember, map: unknown, input: Input, locale: Locale): boolean {
  const asPosted = (pairs: string[][]): string =>
    JSON.stringify(
      pairs
        .filter((pair) => !pair.every(isBlank))
        .map((pair) => pair.map(withPlainLineEnds))
        .sort(byKey),
    );
  const sent = pairsOf(input).map((pair) => pair.map(textOf));
  return !input.json && asPosted(sent) === asPosted(shownPairs(member, map, locale));
}

const byKey = ([a]: string[], [b]: string[]): number => Number(a! > b!) - Number(a! < b!);

/** A map's rejected text is a JSON array of the pairs that were typed. */
export function bindMap(binding: Binding, member: MapMember, { holder, input }: Job): void {
  const current = Reflect.get(holder, member.name) as Map<unknown, unknown>;
  const pairs = pairsOf(input);
  const reject = (problem: string): void =>
    binding.reject(holder, member, JSON.stringify(pairs.map((pair) => pair.map(textOf))), problem);
  if (input.texts.length > 0) return reject('must be a group of fields');
  if (isMapAsShown(member, current, input, binding.context.locale)) return;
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
