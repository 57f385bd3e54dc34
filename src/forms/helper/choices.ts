import { withStableOrder } from '../../record/query/ordering.js';
import { Query } from '../../record/query/query.js';
import { specFor } from '../../record/query/spec.js';
import { existingState } from '../../record/state/record-state.js';
import { andThen } from '../../support/and-then.js';
import { humanize } from '../../support/naming.js';
import { getOrCreate, isPlainObject } from '../../support/objects.js';
import type { Awaitable } from '../../support/types.js';
import { membersOf } from '../../values/enum-members.js';
import { showValue } from '../../values/typed-value.js';
import { shownTexts } from '../binding/bind-list.js';
import { FormHelperError } from '../errors.js';
import { heldBy, isStoredRecord } from '../shape/held.js';
import { addressOf, choiceText, chosenTexts, keyText } from '../shape/key-text.js';
import type { Control } from './control.js';
import { shownText } from './inputs.js';
import { loaded, valueAt } from './place.js';

/** One option, radio button or checkbox. */
export interface Choice {
  readonly value: string;
  readonly text: unknown;
  readonly isChosen: boolean;
}

type Offer = Omit<Choice, 'isChosen'>;

const NAMING_PROPERTIES = ['name', 'title', 'label', 'username'];
const IDENTIFIER = /^(?=.*\p{Ll})\p{L}[\p{L}\d_]*$/u;

/** What a control offers. The present value is always among it, or an untouched form would lose that. */
export function choicesOf(control: Control): Awaitable<Choice[]> {
  return andThen(offered(control), (items) => {
    const offers = items.map((item) => offerOf(control, item));
    const values = new Set(offers.map(({ value }) => value));
    const held = heldTexts(control);
    const chosen = new Set(control.rejectedList ?? held);
    const lacking = new Set(held.filter((text) => text !== '' && !values.has(text)));
    return andThen(lacking.size > 0 ? heldOffers(control, lacking) : [], (more) =>
      [...offers, ...more].map((offer) => ({ ...offer, isChosen: chosen.has(offer.value) })),
    );
  });
}

function heldTexts(control: Control): string[] {
  const { place, locale } = control;
  const { member, owner } = place;
  if (member?.kind === 'record') return owner.object ? chosenTexts(owner.object, member) : [];
  const value = valueAt(place);
  if (member?.kind === 'list') return shownTexts(member, value, locale);
  if (member?.kind === 'value') return member.secret ? [] : [showValue(member, value, locale)];
  return Array.isArray(value) ? value.map(String) : [shownText(control)];
}

function heldOffers(control: Control, lacking: ReadonlySet<string>): Awaitable<Offer[]> {
  const { member, owner } = control.place;
  if (member?.kind !== 'record') return [...lacking].map((value) => ({ value, text: value }));
  return andThen(loaded(control.place), () => {
    const offers = heldBy(owner.object!, member)
      .filter(isStoredRecord)
      .map((each) => offerOf(control, each));
    const texts = new Map(offers.map(({ value, text }) => [value, text]));
    return [...lacking].map((value) => ({ value, text: texts.get(value) ?? value }));
  });
}

function offered(control: Control): Awaitable<unknown[]> {
  return andThen(control.options.choices, (given) => {
    if (given === undefined) return declared(control);
    if (given instanceof Query) return run(control, given as Query<object>);
    if (isPlainObject(given))
      return membersOf(given as Record<string, string>).map(([name, value]) => [
        value,
        wordsFor(control, name),
      ]);
    if (typeof given === 'object' && given !== null && Symbol.iterator in given)
      return [...(given as Iterable<unknown>)];
    throw new FormHelperError(
      `The choices of ${control.place.name} must be a list, a Map, an enum or a query.`,
    );
  });
}

function declared(control: Control): Awaitable<unknown[]> {
  const { place, locale } = control;
  const { member } = place;
  if (member?.kind === 'record' && member.relation?.kind !== 'children') {
    const scope = member.relation?.kind === 'manyToMany' ? member.relation.scope : undefined;
    const specs = [...member.targets.values()].map((target) =>
      withStableOrder(scope?.(specFor(target)) ?? specFor(target)),
    );
    return Promise.all(specs.map((spec) => run(control, new Query(spec)))).then((lists) => lists.flat());
  }
  if (member?.kind === 'record') return [];
  if (member?.kind === 'value' && member.typeName === 'boolean')
    return [
      [true, locale.t('Yes')],
      [false, locale.t('No')],
    ];
  const type = member && 'type' in member ? member.type : undefined;
  if (type?.choices) return type.choices.map((value) => [value, wordsFor(control, type.format(value))]);
  throw new FormHelperError(
    `${place.name} has no choices of its own. Give some, as in { choices: ['a', 'b'] }.`,
  );
}

/** Runs a query once for the page, however many rows ask. */
function run({ form }: Control, query: Query<object>): Promise<object[]> {
  const { sql, parameters } = query.toSql();
  const key = JSON.stringify([sql, parameters], (_, each: unknown) =>
    typeof each === 'bigint' ? `${each}` : each,
  );
  return getOrCreate(form.page.choices, key, () => query.all());
}

/** An enum's member in words: `inStock` gives "In stock", while `EUR` stays as it is. */
function wordsFor({ place, locale }: Control, name: string): string {
  const own = locale.catalog.find(`${place.owner.shape?.type.name}.${place.property}.${name}`);
  return own ?? locale.t(IDENTIFIER.test(name) ? humanize(name) : name);
}

function offerOf(control: Control, item: unknown): Offer {
  const [choice, given] = Array.isArray(item) ? (item as unknown[]) : [item];
  const value = valueOf(control, choice);
  const { text } = control.options;
  if (given !== undefined) return { value, text: given };
  if (typeof text === 'function') return { value, text: text(choice as never) };
  if (typeof choice !== 'object' || choice === null || choice instanceof Date) return { value, text: value };
  return { value, text: text === undefined ? (nameOf(choice) ?? value) : Reflect.get(choice, text) };
}

function valueOf({ place: { member }, locale }: Control, choice: unknown): string {
  if (typeof choice === 'object' && choice !== null && existingState(choice))
    return member?.kind === 'record' ? choiceText(member, addressOf(choice)) : keyText(addressOf(choice));
  const value = isPlainObject(choice) ? (choice.value ?? choice.id) : choice;
  return member && 'typeName' in member ? showValue(member, value, locale) : String((value as string) ?? '');
}

function nameOf(choice: object): unknown {
  const describe: unknown = Reflect.get(choice, 'toString');
  if (typeof describe === 'function' && describe !== Reflect.get({}, 'toString'))
    return describe.call(choice);
  return NAMING_PROPERTIES.map((name): unknown => Reflect.get(choice, name)).find(
    (text) => typeof text === 'string',
  );
}
