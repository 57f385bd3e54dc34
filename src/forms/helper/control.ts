import type { Locale } from '../../i18n/locale.js';
import { type SafeHtml } from '../../support/safe-html.js';
import { suggest } from '../../support/suggest.js';
import { browserAttributes } from '../../validation/browser-attributes.js';
import { mentionOf, messageFor } from '../../validation/friendly-name.js';
import { rejectedInputOf } from '../../validation/rejected-input.js';
import type { BrowserAttributes } from '../../validation/rule.js';
import { isPasswordName } from '../../values/typed-value.js';
import { FormHelperError } from '../errors.js';
import { MARKERS } from '../markers.js';
import type { OpenForm } from './form-page.js';
import { type Attributes, classes, hiddenInput } from './markup.js';
import { errorsAt, type Place, valueAt } from './place.js';

const KINDS = [
  'text',
  'password',
  'textarea',
  'number',
  'date',
  'time',
  'datetime',
  'dateParts',
  'hidden',
  'file',
  'checkbox',
  'radios',
  'select',
  'checkboxes',
  'list',
] as const;

export type ControlKind = (typeof KINDS)[number];

/** Options of `form.field` and of each control. Any other name is an attribute of the control. */
export interface ControlOptions extends Attributes {
  /** The control, where the one that follows from the declaration will not do. */
  readonly as?: ControlKind;
  readonly label?: string | SafeHtml;
  readonly hint?: string | SafeHtml;
  /** Values, `[value, text]` pairs, a Map, an enum, records or a query; or a promise of any. */
  readonly choices?: unknown;
  /** The property, or the function, that gives a choice's text. */
  readonly text?: string | ((choice: never) => unknown);
  /** The text of the choice that stands for none. */
  readonly blank?: string;
}

const KIND_BY_TYPE: Partial<Record<string, ControlKind>> = {
  text: 'textarea',
  json: 'textarea',
  binary: 'file',
};

function kindOf(place: Place, { choices }: ControlOptions): ControlKind {
  const { member, property, name } = place;
  switch (member?.kind) {
    case undefined:
      if (choices !== undefined) return 'select';
      if (typeof valueAt(place) === 'boolean') return 'checkbox';
      return isPasswordName(property) ? 'password' : 'text';
    case 'value':
      if (member.secret) return 'password';
      if (choices !== undefined || member.type.choices) return 'select';
      if (member.typeName === 'boolean') return member.nullable ? 'select' : 'checkbox';
      return KIND_BY_TYPE[member.typeName] ?? 'text';
    case 'list':
      return choices !== undefined || member.type.choices ? 'checkboxes' : 'list';
    case 'map':
      return 'list';
    case 'file':
      return 'file';
    case 'record':
      return member.many ? 'checkboxes' : 'select';
    case 'object':
      throw new FormHelperError(
        `${name} has fields of its own. Name one of them, or for a list use form.rows.`,
      );
  }
}

function rulesAt({ owner: { shape, object, isStored }, property }: Place): BrowserAttributes {
  const rules = shape ? browserAttributes(shape.type, property, isStored ? 'update' : 'create') : {};
  const other = rules['data-same-as'];
  if (other === undefined) return rules;
  const target = object ?? shape!.create();
  return {
    ...rules,
    'data-same-as-message': messageFor(target, property, `must match ${mentionOf(target, other)}`),
  };
}

/** All that is known of one control before it is rendered. */
export class Control {
  readonly form: OpenForm;
  readonly place: Place;
  readonly options: ControlOptions;
  readonly kind: ControlKind;
  readonly id: string;
  readonly errors: readonly string[];
  /** What the validators ask of the browser. */
  readonly rules: BrowserAttributes;
  /** The attributes that the template gave. */
  readonly given: Attributes;

  constructor(form: OpenForm, place: Place, options: ControlOptions) {
    const {
      as,
      label: _label,
      hint: _hint,
      choices: _choices,
      text: _text,
      blank: _blank,
      ...given
    } = options;
    if (as !== undefined && !KINDS.includes(as))
      throw new FormHelperError(`There is no control "${as}".${suggest(as, KINDS)}`);
    this.form = form;
    this.place = place;
    this.options = options;
    this.kind = as ?? kindOf(place, options);
    this.id = typeof given.id === 'string' ? given.id : form.page.idOf(place.name, form);
    this.errors = errorsAt(place);
    this.rules = rulesAt(place);
    this.given = given;
  }

  get locale(): Locale {
    return this.form.page.context.locale;
  }

  /** The text that was typed and could not be bound. */
  get rejected(): string | undefined {
    const { owner, property, member } = this.place;
    // A stale version must not be posted again.
    if (member?.sealed !== undefined) return undefined;
    return owner.object && rejectedInputOf(owner.object, property);
  }

  /** Like `rejected`, for a control with several values. */
  get rejectedList(): string[] | undefined {
    const { rejected } = this;
    if (rejected === undefined) return undefined;
    if (this.place.member?.kind === 'value') return [rejected];
    return rejected === '' ? [] : (JSON.parse(rejected) as string[]);
  }

  get isRequired(): boolean {
    const { member, owner } = this.place;
    if (owner.optional) return false;
    // A stored record keeps its password or file when the control is left empty.
    if (owner.isStored && (this.kind === 'password' || this.kind === 'file')) return false;
    if (this.rules.required) return true;
    if (member === undefined || member.nullable || member.kind === 'list' || member.kind === 'map')
      return false;
    const value = member.kind === 'value' && owner.isStored ? valueAt(this.place) : undefined;
    // An untouched form must pass, also where the column holds blank text.
    if (member.kind === 'value') return typeof value !== 'string' || value.trim() !== '';
    return !member.many;
  }

  /** The ids of the hint and the errors, where there are any. */
  get describedBy(): string | undefined {
    const { id, options, errors, given } = this;
    return classes(
      options.hint !== undefined && `${id}_hint`,
      errors.length > 0 && `${id}_error`,
      given['aria-describedby'],
    );
  }

  /** The attributes of an element, with the template's own last. */
  attributes(themeClass: string, own: Attributes): Attributes {
    const isInvalid = this.errors.length > 0;
    const { member, owner, name } = this.place;
    const isFixed = member?.sealed !== undefined || (member?.insertOnly === true && owner.isStored);
    return {
      id: this.id,
      name,
      disabled: isFixed && this.kind !== 'hidden',
      ...own,
      ...this.given,
      class: classes(themeClass, isInvalid && this.form.theme.classes.invalidControl, this.given.class),
      'aria-invalid': isInvalid && 'true',
      'aria-describedby': this.describedBy,
    };
  }

  /** Says that the control was on the form. A disabled one posts no value, and so must not say it. */
  get marker(): SafeHtml | undefined {
    const { name, disabled } = this.attributes('', {});
    return disabled ? undefined : hiddenInput(`${name as string}.${MARKERS.present}`, 1);
  }
}
