import { html, type SafeHtml } from '../../support/safe-html.js';
import { shownTexts } from '../binding/bind-list.js';
import { shownPairs } from '../binding/bind-map.js';
import { FormHelperError } from '../errors.js';
import type { MapMember } from '../shape/members.js';
import type { Control } from './control.js';
import { inputAttributes, shownText } from './inputs.js';
import { type Attributes, element, openTag } from './markup.js';
import { labelOf, valueAt } from './place.js';

const PART_LABELS = { year: 'Year', month: 'Month', day: 'Day', hour: 'Hour', minute: 'Minute' };
const PARTS = /^(?<year>[^-]*)-(?<month>[^-]*)-(?<day>[^T]*)(?:T(?<hour>[^:]*):(?<minute>[^:]*))?/;

type Part = keyof typeof PART_LABELS;

/** One of several inputs. The first has the control's id, which the error summary links to. */
function oneOfSeveral(control: Control, at: number, own: Attributes): SafeHtml {
  const id = at === 0 ? control.id : `${control.id}_${at}`;
  const { type, value, ...attributes } = control.attributes(control.form.theme.classes.control, own);
  // An input would drop the line breaks.
  if (typeof value === 'string' && /[\r\n]/.test(value))
    return element('textarea', { ...attributes, id }, '\n', value);
  return openTag('input', { type, value, ...attributes, id });
}

/** A date as a day, a month and a year, in the locale's order. */
export function dateParts(control: Control): SafeHtml {
  const { place, locale, form } = control;
  const typeName = place.member?.kind === 'value' ? place.member.typeName : undefined;
  if (typeName !== 'date' && typeName !== 'datetime')
    throw new FormHelperError(
      `${place.name} is no date or datetime, so it has no parts. Use another control.`,
    );
  const shown = PARTS.exec(shownText(control))?.groups ?? {};
  const parts: Part[] =
    locale.conventions[0].dateOrder === 'monthFirst' ? ['month', 'day', 'year'] : ['day', 'month', 'year'];
  if (typeName === 'datetime') parts.push('hour', 'minute');
  return html`${parts.map((part, at) => {
    const own = {
      name: `${place.name}.${part}`,
      type: 'text',
      inputmode: 'numeric',
      size: part === 'year' ? 4 : 2,
      value: shown[part],
      required: control.isRequired,
    };
    return element(
      'label',
      { class: form.theme.classes.choice },
      locale.t(PART_LABELS[part]),
      ' ',
      oneOfSeveral(control, at, own),
    );
  })}`;
}

/** An input for each value of a list or pair of a map, and a blank one for another. */
export function list(control: Control): SafeHtml {
  const { place, locale } = control;
  const { member } = place;
  if (member?.kind === 'map') return pairs(control, member);
  if (member?.kind !== 'list')
    throw new FormHelperError(`${place.name} is no list of values. Use another control.`);
  const label = labelOf(place);
  const texts = [...(control.rejectedList ?? shownTexts(member, valueAt(place), locale)), ''];
  const inputs = texts.map((text, at) =>
    oneOfSeveral(control, at, { ...inputAttributes(control, text), 'aria-label': `${label} ${at + 1}` }),
  );
  return html`${inputs}`;
}

function pairs(control: Control, member: MapMember): SafeHtml {
  const { place, locale, rejected, form } = control;
  const texts = rejected ? (JSON.parse(rejected) as string[][]) : shownPairs(member, valueAt(place), locale);
  const label = labelOf(place);
  return html`${[...texts, ['', '']].map((pair, row) => {
    const inputs = (['Key', 'Value'] as const).map((part, at) =>
      oneOfSeveral(control, row * 2 + at, {
        name: `${place.name}[${row}].${part.toLowerCase()}`,
        type: 'text',
        value: pair[at],
        'aria-label': `${label} ${row + 1}: ${locale.t(part)}`,
      }),
    );
    return element('div', { class: form.theme.classes.choice }, inputs);
  })}`;
}
