import type { Locale } from '../../i18n/locale.js';
import { showValue, withPlainLineEnds } from '../../values/typed-value.js';
import { MARKERS } from '../markers.js';
import type { ListMember } from '../shape/members.js';
import type { Binding, Job } from './binding.js';
import { type Input, isBlank } from './input.js';
import { isFilled, type Item, itemReader, itemsIn, textOf } from './items.js';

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
