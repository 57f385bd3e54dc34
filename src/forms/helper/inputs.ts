import { html, type SafeHtml } from '../../support/safe-html.js';
import { rulesOf } from '../../validation/declarations.js';
import { datetimeType } from '../../values/datetime.js';
import { isNumberType, showValue } from '../../values/typed-value.js';
import { FormHelperError } from '../errors.js';
import { chosenTexts } from '../shape/key-text.js';
import type { Control } from './control.js';
import { type Attributes, element, openTag } from './markup.js';
import { valueAt } from './place.js';

const INPUT_TYPES: Partial<Record<string, string>> = {
  number: 'number',
  date: 'date',
  time: 'time',
  datetime: 'datetime-local',
};
const STEPPED = new Set<unknown>(Object.values(INPUT_TYPES));

/** What a control shows: the text that was refused, else the value. A password shows nothing. */
export function shownText(control: Control): string {
  const { place, kind, locale } = control;
  const { member, owner } = place;
  if (kind === 'password' || (member?.kind === 'value' && member.secret)) return '';
  if (member?.kind === 'record') return (owner.object && chosenTexts(owner.object, member)[0]) ?? '';
  const value = valueAt(place);
  if (member?.kind === 'value') return control.rejected ?? showValue(member, value, locale);
  if (value instanceof Date) return showValue({ typeName: 'datetime', type: datetimeType }, value, locale);
  return String((value as string | null | undefined) ?? '');
}

/** The attributes of an `input` for a value, as its type and its validators give them. */
export function inputAttributes(control: Control, text: string): Attributes {
  const { place, kind, rules, locale } = control;
  const named = place.member && 'typeName' in place.member ? place.member : undefined;
  const { type: natural = 'text', step, maxlength, ...others } = named?.type.input ?? {};
  const {
    type: ruled,
    required: _required,
    min,
    max,
    ...declared
  } = place.member?.kind === 'list' ? {} : rules;
  const type = INPUT_TYPES[kind] ?? (natural === 'text' ? (ruled ?? natural) : natural);
  if (!STEPPED.has(type)) {
    const lengths = [maxlength, declared.maxlength].filter((each) => each !== undefined).map(Number);
    return {
      type,
      ...others,
      ...declared,
      maxlength: lengths.length > 0 && Math.min(...lengths),
      value: text,
    };
  }
  const data = Object.fromEntries(Object.entries(declared).filter(([name]) => name.startsWith('data-')));
  // A number control posts 1.234 in every language, which here could also be a thousand and more.
  const hasComma = named && isNumberType(named) && step !== '1' && locale.conventions[0].decimal === ',';
  // Such a control would show nothing of text that it cannot read.
  const isRefused = control.rejected !== undefined && text !== '';
  if (hasComma || isRefused) return { type: 'text', inputmode: hasComma && 'decimal', ...data, value: text };
  return { type, step, min, max, ...others, ...data, value: text };
}

export function input(control: Control): SafeHtml {
  const own = { ...inputAttributes(control, shownText(control)), required: control.isRequired };
  return openTag('input', control.attributes(control.form.theme.classes.control, own));
}

export function password(control: Control): SafeHtml {
  const { shape } = control.place.owner;
  const declared = shape ? [...rulesOf(shape.type).values()].flat() : [];
  const isNew = shape?.mapping !== undefined || declared.some(({ rule }) => rule.browser?.['data-same-as']);
  const isOld = /^(?:current|old)/.test(control.place.property);
  const own = {
    ...inputAttributes(control, ''),
    type: 'password',
    value: undefined,
    // It would cut a pasted password short, unseen.
    maxlength: undefined,
    required: control.isRequired,
    autocomplete: isNew && !isOld ? 'new-password' : 'current-password',
  };
  return openTag('input', control.attributes(control.form.theme.classes.control, own));
}

export function textarea(control: Control): SafeHtml {
  const { minlength, maxlength } = inputAttributes(control, '');
  const own = { rows: 4, minlength, maxlength, required: control.isRequired };
  const { value, ...attributes } = control.attributes(control.form.theme.classes.control, own);
  // Browsers drop one line break after the tag, which must not be the text's own.
  return element('textarea', attributes, '\n', value ?? shownText(control));
}

export function hidden(control: Control): SafeHtml {
  const { id, place, given } = control;
  return openTag('input', { type: 'hidden', id, name: place.name, value: shownText(control), ...given });
}

export function file(control: Control): SafeHtml {
  const { form, place } = control;
  if (!form.takesFiles) {
    throw new FormHelperError(
      `${place.name} is a file, which this form would not send. Open it with form.open({ multipart: true }).`,
    );
  }
  const member = place.member?.kind === 'file' ? place.member : undefined;
  const own = {
    type: 'file',
    accept: member?.accept.join() || undefined,
    multiple: member?.many,
    required: control.isRequired,
  };
  return openTag('input', control.attributes(form.theme.classes.control, own));
}

export function checkbox(control: Control): SafeHtml {
  const { form, place, rules } = control;
  // On a checkbox, "required" means that it has to be ticked.
  const required = rules.type === 'checkbox' && rules.required && !place.owner.optional;
  const own = { type: 'checkbox', value: 1, checked: valueAt(place) === true, required };
  return html`${control.marker}${openTag('input', control.attributes(form.theme.classes.checkbox, own))}`;
}
