import { isMultipart } from '../../http/request-traits.js';
import type { Locale } from '../../i18n/locale.js';
import { booleanType } from '../../values/boolean.js';
import { tidy } from '../../values/typed-input.js';
import { type NamedType, readSent, showValue, withPlainLineEnds } from '../../values/typed-value.js';
import type { Parsed } from '../../values/value-type.js';
import type { ValueMember } from '../shape/members.js';
import type { Binding, Job } from './binding.js';
import { type Input, isBlank, type Sent } from './input.js';

export const DATE_PARTS = ['year', 'month', 'day', 'hour', 'minute', 'second'];
export const TEMPORAL = new Set(['date', 'time', 'datetime']);

/** Whether a browser would post this text for a control that shows `value` and was left alone. */
export function isAsShown(named: NamedType, value: unknown, sent: Sent, locale: Locale): boolean {
  if (typeof sent !== 'string') return false;
  const shown = withPlainLineEnds(showValue(named, value, locale));
  // A single-line control drops the line breaks of its value.
  return (
    withPlainLineEnds(sent) === shown || (named.typeName === 'string' && sent === shown.replaceAll('\n', ''))
  );
}

/** Whether any of the values says yes: a checkbox may have a hidden twin, before it or after. */
export function isTicked(input: Input | undefined): boolean {
  return (input?.texts ?? []).some((text) => {
    const parsed = booleanType.parse(text);
    return 'value' in parsed && parsed.value;
  });
}

const areFlags = ({ texts }: Input): boolean => texts.every((text) => 'value' in booleanType.parse(text));

/** Reads one thing that was sent for a value type. */
export function readOne(
  binding: Binding,
  named: NamedType,
  input: Input,
  sent: Sent,
  current?: unknown,
): Parsed<unknown> {
  if (named.typeName === 'json' && input.json) return named.type.parse(JSON.stringify(input.json.value));
  return readSent(named, sent, binding.senderOf(input), current);
}

/** Binds one value. `isStored` says that it belongs to a record with a row, whose untouched values must stay. */
export function bindValue(
  binding: Binding,
  member: ValueMember,
  { holder, input }: Job,
  isStored: boolean,
): void {
  const current: unknown = Reflect.get(holder, member.name);
  const take = (text: string, parsed: Parsed<unknown>): void => {
    if ('value' in parsed) Reflect.set(holder, member.name, parsed.value);
    else binding.reject(holder, member, member.secret ? '' : text, parsed.problem);
  };
  const takeNothing = (): void => {
    if (member.nullable) Reflect.set(holder, member.name, null);
    else binding.rejectEmpty(holder, member);
  };

  if (member.typeName === 'json' && input.json && input.json.value !== null)
    return take(JSON.stringify(input.json.value), readOne(binding, member, input, null));
  const values = sentValues(member, input, current, binding.context.locale);
  if (values === undefined) return take('', { problem: 'must be a single value' });
  const [sent = ''] = values;
  const other = values.find((each) => each !== sent);

  if (member.typeName === 'boolean' && (values.length === 0 || (other !== undefined && areFlags(input)))) {
    const ticked = isTicked(input);
    // An unticked box is all that a form can show of null.
    if (ticked || current !== null || !isStored) Reflect.set(holder, member.name, ticked);
    return;
  }
  if (other !== undefined) return take(String(sent), { problem: 'must be given only once' });
  // These controls are always shown empty, so an empty one says nothing.
  if ((member.secret || member.typeName === 'binary') && sent === '' && isStored) return;
  if (member.secret)
    return sent === '' || sent === null ? takeNothing() : take('', member.type.parse(String(sent)));
  // A @Field beside the columns starts each request undefined, whatever the form showed for it.
  const wasShown = isStored && !input.json && current !== undefined;
  if (wasShown && isAsShown(member, current, sent, binding.context.locale)) return;
  if (isBlank(sent)) return isStored && sent === current ? undefined : takeNothing();
  if (isDamaged(binding, sent, current))
    return take(String(sent), { problem: 'has a character that was not sent as UTF-8' });
  take(String(sent), readOne(binding, member, input, sent, current));
}

/** The multipart parser reads bytes that are not UTF-8 as U+FFFD. Other bodies are refused as they are read. */
function isDamaged({ context }: Binding, sent: Sent, current: unknown): boolean {
  const hasMark = (text: unknown): boolean => typeof text === 'string' && text.includes('\uFFFD');
  return hasMark(sent) && !hasMark(current) && isMultipart(context.request);
}

/** Undefined where a list or an object was sent in place of a value. */
function sentValues(member: ValueMember, input: Input, current: unknown, locale: Locale): Sent[] | undefined {
  const { entries, values, json } = input;
  if (entries.length === 0)
    return typeof json?.value === 'object' && json.value !== null ? undefined : values;
  if (values.length > 0) return values;
  const hasParts = TEMPORAL.has(member.typeName) && DATE_PARTS.some((part) => input.child(part));
  return hasParts ? [joinParts(member, input, showValue(member, current, locale))] : undefined;
}

/** A date or time that was posted in parts, as one text. */
export function joinParts({ typeName }: NamedType, input: Input, shown: string): string {
  const parts = DATE_PARTS.map((part) => tidy(input.child(part)?.texts.join() ?? ''));
  if (parts.every((part) => part === '')) return '';
  const [year = '', ...others] = parts;
  const [month, day, hour, minute, second] = others.map((part) => (/^\d$/.test(part) ? `0${part}` : part));
  const date = `${year}-${month}-${day}`;
  if (typeName === 'date') return date;
  const time = `${hour || '00'}:${minute || '00'}${second ? `:${second}` : ''}`;
  const text = typeName === 'time' ? time : `${date}T${time}`;
  // A form with no part for the seconds must not take them away.
  return shown.startsWith(text) && input.child('second') === undefined ? shown : text;
}
