import { UploadedFile } from '../../http/bodies/uploaded-file.js';
import { andThen } from '../../support/and-then.js';
import { html, type SafeHtml } from '../../support/safe-html.js';
import type { Awaitable } from '../../support/types.js';
import { errorsOf } from '../../validation/error-list.js';
import { addressOf, keyNameOf, keyText } from '../shape/key-text.js';
import { checkboxes, radios, select } from './choice-controls.js';
import { Control, type ControlKind } from './control.js';
import type { OpenForm } from './form-page.js';
import { dateParts, list } from './input-groups.js';
import { checkbox, file, hidden, input, password, textarea } from './inputs.js';
import { classes, element, hiddenInput } from './markup.js';
import { labelOf, type Owner, valueAt } from './place.js';
import type { FieldParts, Theme } from './theme.js';

const RENDERERS: Record<ControlKind, (control: Control) => Awaitable<SafeHtml>> = {
  text: input,
  number: input,
  date: input,
  time: input,
  datetime: input,
  password,
  textarea,
  dateParts,
  hidden,
  file,
  checkbox,
  radios,
  select,
  checkboxes,
  list,
};
const GROUPS = new Set<ControlKind>(['dateParts', 'radios', 'checkboxes', 'list']);

/** The keys and versions of the stored records on the way to an owner, unless the form has them already. */
export function identityMarkup(form: OpenForm, owner: Owner | undefined): SafeHtml[] {
  if (owner === undefined || form.isGet || form.identified.has(owner.path)) return [];
  form.identified.add(owner.path);
  const above = identityMarkup(form, owner.above?.owner);
  const { path, object, shape, isStored } = owner;
  if (!isStored || object === undefined || shape?.mapping === undefined) return above;
  const key = hiddenInput(`${path}.${keyNameOf(shape.mapping)}`, keyText(addressOf(object)));
  const version = shape.mapping.roles.version?.property;
  if (version === undefined) return [...above, key];
  // A conflict belongs to no field, and must be seen on a form that has no summary too.
  const conflicts = isSummarised(form, owner) ? [] : errorsOf(object).on(version);
  const notes = conflicts.map((message) =>
    element('p', { class: form.theme.classes.summary, role: 'alert' }, message),
  );
  return [...above, key, hiddenInput(`${path}.${version}`, Reflect.get(object, version)), ...notes];
}

function isSummarised(form: OpenForm, { object, above }: Owner): boolean {
  return form.page.summarised.has(object!) || (above !== undefined && isSummarised(form, above.owner));
}

export function errorMarkup(theme: Theme, id: string, messages: readonly string[]): SafeHtml {
  if (messages.length === 0) return html``;
  const lines = messages.map((message, at) => html`${at > 0 ? html`<br />` : ''}${message}`);
  return element('p', { id: `${id}_error`, class: theme.classes.error }, lines);
}

/** A control alone, after whatever hidden fields its record needs. */
export function controlMarkup(control: Control): Awaitable<SafeHtml> {
  const identity = identityMarkup(control.form, control.place.owner);
  return andThen(RENDERERS[control.kind](control), (markup) => html`${identity}${markup}`);
}

/** A browser does not keep a chosen file in a form that comes back, so the visitor has to be told. */
function withFileHint(control: Control): Control {
  const { form, place, options, locale } = control;
  const files =
    control.kind === 'file' ? [valueAt(place)].flat().filter((each) => each instanceof UploadedFile) : [];
  if (files.length === 0) return control;
  const note = locale.t('Choose {files} again', { files: files.map(({ name }) => name).join(', ') });
  return new Control(form, place, {
    ...options,
    hint: html`${options.hint}${options.hint ? html`<br />` : ''}${note}`,
  });
}

/** A control with its label, its hint and its errors. */
export function fieldMarkup(asked: Control): Awaitable<SafeHtml> {
  if (asked.kind === 'hidden') return controlMarkup(asked);
  const control = withFileHint(asked);
  const { form, place, options, id, errors } = control;
  const { theme } = form;
  const isGroup = GROUPS.has(control.kind);
  const label = element(
    isGroup ? 'legend' : 'label',
    { for: !isGroup && id, class: theme.classes.label },
    options.label ?? labelOf(place),
  );
  const identity = identityMarkup(form, place.owner);
  return andThen(RENDERERS[control.kind](control), (markup) => {
    const single = control.kind === 'checkbox' ? 'checkbox' : 'control';
    const parts: FieldParts = {
      kind: isGroup ? 'group' : single,
      isInvalid: errors.length > 0,
      label,
      control: markup,
      hint:
        options.hint === undefined
          ? html``
          : element('p', { id: `${id}_hint`, class: theme.classes.hint }, options.hint),
      errors: errorMarkup(theme, id, errors),
    };
    return html`${identity}${theme.field?.(parts) ?? wrapped(theme, parts)}`;
  });
}

function wrapped(theme: Theme, { kind, isInvalid, label, control, hint, errors }: FieldParts): SafeHtml {
  const { field, checkboxField, invalidField } = theme.classes;
  const attributes = {
    class: classes(field, kind === 'checkbox' && checkboxField, isInvalid && invalidField),
  };
  const pair = kind === 'checkbox' ? [control, ' ', label] : [label, ' ', control];
  return element(kind === 'group' ? 'fieldset' : 'div', attributes, pair, hint, errors);
}
