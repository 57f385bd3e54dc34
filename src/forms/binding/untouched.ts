import type { Locale } from '../../i18n/locale.js';
import { heldBy } from '../shape/held.js';
import { chosenTexts } from '../shape/key-text.js';
import type { NestedMember, ValueMember } from '../shape/members.js';
import { postedChoices } from './bind-choices.js';
import { isListAsShown } from './bind-list.js';
import { isMapAsShown } from './bind-map.js';
import { isAsShown, isTicked, joinParts } from './bind-value.js';
import { type Input, isBlank } from './input.js';
import type { Entry, Plan } from './plan.js';

/** What was sent for an entry's member. */
export function inputFor({ member, hasTwin }: Entry, input: Input): Input | undefined {
  return hasTwin ? input.children.get(member.name) : input.child(member.name);
}

/** Whether a form's fields for an object are as they were shown: blank, where there is no `shown` object. */
export function isUntouched(plan: Plan, input: Input, shown: object | undefined, locale: Locale): boolean {
  if (input.json) return false;
  return [...plan.entries.values()].every((entry) => {
    const sent = inputFor(entry, input);
    if (sent === undefined) return true;
    if (sent.files.length > 0) return false;
    const { member } = entry;
    if (member.kind === 'object' || member.kind === 'record')
      return isNestedUntouched(entry, sent, shown, locale);
    const value: unknown = shown && Reflect.get(shown, member.name);
    if (member.kind === 'value') return isValueUntouched(member, sent, value, locale);
    if (member.kind === 'list')
      return sent.children.size + sent.texts.length === 0 || isListAsShown(member, value, sent, locale);
    return member.kind === 'file' ? sent.texts.length === 0 : isMapAsShown(member, value, sent, locale);
  });
}

function isValueUntouched(member: ValueMember, sent: Input, value: unknown, locale: Locale): boolean {
  if (member.typeName === 'boolean' && !member.nullable) return isTicked(sent) === (value === true);
  const values = sent.entries.length > 0 ? [joinParts(member, sent, '')] : sent.values;
  const isShownEmpty = value === undefined || value === null || member.secret || member.typeName === 'binary';
  return isShownEmpty
    ? values.every(isBlank)
    : values.every((each) => isAsShown(member, value, each, locale));
}

function isNestedUntouched(entry: Entry, sent: Input, shown: object | undefined, locale: Locale): boolean {
  const { inner, chooses } = entry;
  const member = entry.member as NestedMember;
  if (chooses && member.kind === 'record' && (inner === undefined || sent.values.length > 0)) {
    const before = shown ? chosenTexts(shown, member) : [];
    if (postedChoices(member, sent).join() !== before.join()) return false;
  }
  if (inner === undefined) return true;
  if (!member.many) return isUntouched(inner, sent, shown && heldBy(shown, member)[0], locale);
  return sent.entries.every(([, row]) => isUntouched(inner, row, inner.shape.create(), locale));
}
