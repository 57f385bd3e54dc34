import { andThen } from '../../support/and-then.js';
import { html, type SafeHtml } from '../../support/safe-html.js';
import type { Awaitable } from '../../support/types.js';
import { type Choice, choicesOf } from './choices.js';
import type { Control } from './control.js';
import { element, openTag } from './markup.js';

export function select(control: Control): Awaitable<SafeHtml> {
  const { form, place, options, isRequired } = control;
  const { member } = place;
  const multiple =
    member?.kind === 'list' || (member?.kind === 'record' && member.many) || options.multiple === true;
  return andThen(choicesOf(control), (choices) => {
    // With nothing chosen a browser would choose the first, so there has to be a blank one.
    const needsBlank =
      !isRequired || options.blank !== undefined || !choices.some(({ isChosen }) => isChosen);
    const blank = !multiple && needsBlank && !choices.some(({ value }) => value === '');
    const attributes = control.attributes(form.theme.classes.select, { multiple, required: isRequired });
    return html`${multiple ? control.marker : ''}${element(
      'select',
      attributes,
      blank ? element('option', { value: '', label: options.blank === undefined && ' ' }, options.blank) : '',
      choices.map(({ value, text, isChosen }) => element('option', { value, selected: isChosen }, text)),
    )}`;
  });
}

function group(control: Control, type: string, choices: readonly Choice[], required: boolean): SafeHtml[] {
  const { classes } = control.form.theme;
  return choices.map(({ value, text, isChosen }, at) => {
    const attributes = control.attributes(classes.checkbox, { type, value, checked: isChosen, required });
    // The first has the control's id, which the error summary links to.
    const id = at === 0 ? control.id : `${control.id}_${at}`;
    return element('label', { class: classes.choice }, openTag('input', { ...attributes, id }), ' ', text);
  });
}

export function radios(control: Control): Awaitable<SafeHtml> {
  const { place, options, locale, isRequired } = control;
  return andThen(choicesOf(control), (choices) => {
    // A radio button cannot be unticked, so "none" needs one of its own.
    const none = {
      value: '',
      text: options.blank ?? locale.t('None'),
      isChosen: !choices.some(({ isChosen }) => isChosen),
    };
    const all = place.member?.nullable && !isRequired ? [...choices, none] : choices;
    return html`${control.marker}${group(control, 'radio', all, isRequired)}`;
  });
}

export function checkboxes(control: Control): Awaitable<SafeHtml> {
  return andThen(
    choicesOf(control),
    (choices) => html`${control.marker}${group(control, 'checkbox', choices, false)}`,
  );
}
