import { andThen } from '../../support/and-then.js';
import { html, type SafeHtml } from '../../support/safe-html.js';
import type { Awaitable } from '../../support/types.js';
import { errorsOf } from '../../validation/error-list.js';
import { dropsMembers } from '../binding/plan.js';
import { FormHelperError } from '../errors.js';
import { MARKERS } from '../markers.js';
import { isStoredRecord } from '../shape/held.js';
import { isNested, type NestedMember } from '../shape/members.js';
import { keysAfter, type Row, rowsOf } from '../shape/rows.js';
import { errorMarkup, identityMarkup } from './field-markup.js';
import type { OpenForm } from './form-page.js';
import { type Attributes, element, hiddenInput, joined, openTag } from './markup.js';
import { errorsAt, innerOwner, labelOf, type Owner, type Place } from './place.js';

/** Options of `form.rows`. */
export interface RowsOptions {
  readonly label?: string | SafeHtml;
  /** The text of the button that adds a row; `false` for no adding. */
  readonly add?: string | false;
  /** Whether rows can be removed. Unless given, new ones can, and stored ones if their relation lets them go. */
  readonly remove?: boolean;
  /** Whether rows can be put in another order. */
  readonly sortable?: boolean;
  /** How many blank rows are offered where there is no script to add them. 1 unless given. */
  readonly spare?: number;
}

/** The rows of one list, with the means to add, remove and move them. */
export class RowsMarkup {
  readonly #form: OpenForm;
  readonly #place: Place;
  readonly #member: NestedMember;
  readonly #options: RowsOptions;
  readonly #fieldsOf: (row: Owner) => unknown;

  constructor(form: OpenForm, place: Place, options: RowsOptions, fieldsOf: (row: Owner) => unknown) {
    const { member } = place;
    if (member === undefined || !isNested(member) || !member.many)
      throw new FormHelperError(
        `${place.name} is no list of records or objects, so it has no rows. Use form.field.`,
      );
    this.#form = form;
    this.#place = place;
    this.#member = member;
    this.#options = options;
    this.#fieldsOf = fieldsOf;
  }

  render(): Awaitable<SafeHtml> {
    const { page, theme } = this.#form;
    const { name, owner } = this.#place;
    const { label = labelOf(this.#place), add = this.#t('Add'), spare = 1 } = this.#options;
    const identity = identityMarkup(this.#form, owner);
    const rows = owner.object ? rowsOf(owner.object, this.#member) : [];
    const nextKey = keysAfter(rows);
    const blank = (key: string): Row => ({ key, item: this.#member.shape().create(), removed: false });
    // Each depth has its own, as the template of a row holds the templates of the rows in it.
    const placeholder = `__row${name.split('[').length}__`;

    const content: unknown[] = rows.map((row, at) => this.#row(row, at + 1, 'filled'));
    if (add !== false) {
      for (let at = 1; at <= spare; at++)
        content.push(this.#row(blank(nextKey()), rows.length + at, 'spare'));
      const template = this.#row(blank(placeholder), 0, 'template');
      content.push(andThen(template, (row) => element('template', { 'data-row-key': placeholder }, row)));
      content.push(this.#button('add', add));
    }
    const id = page.idOf(name, this.#form);
    const errors = errorsAt(this.#place);
    const attributes = {
      id,
      class: theme.classes.rows,
      'data-rows': labelOf(this.#place),
      'aria-describedby': errors.length > 0 && `${id}_error`,
    };
    const legend = element('legend', { class: theme.classes.label }, label);
    return andThen(
      joined(content),
      (markup) =>
        html`${identity}${element('fieldset', attributes, legend, errorMarkup(theme, id, errors), markup)}`,
    );
  }

  #row(
    { key, item, removed }: Row,
    number: number,
    kind: 'filled' | 'spare' | 'template',
  ): Awaitable<SafeHtml> {
    const { page, theme } = this.#form;
    const path = `${this.#place.name}[${key}]`;
    const isStored = isStoredRecord(item);
    // With no script, a browser would insist on the fields of a row that is blank or is to be removed.
    const owner = innerOwner(this.#place, path, item, kind !== 'template' && (!isStored || removed));
    const hidden =
      kind === 'spare' ? hiddenInput(`${path}.${MARKERS.spare}`, 1) : identityMarkup(this.#form, owner);
    const errors = errorMarkup(theme, page.idOf(path, this.#form), errorsOf(item).on(null));

    const { remove = !isStored || dropsMembers(this.#member), sortable = false } = this.#options;
    const actions: SafeHtml[] = [];
    if (sortable) {
      const position = {
        type: 'number',
        name: `${path}.${MARKERS.position}`,
        value: number,
        step: 'any',
        class: theme.classes.control,
      };
      actions.push(this.#labelled('position', this.#t('Position'), ' ', openTag('input', position)));
      actions.push(this.#button('up', this.#t('Move up')), this.#button('down', this.#t('Move down')));
    }
    if (remove && kind !== 'spare') {
      const box = {
        type: 'checkbox',
        name: `${path}.${MARKERS.delete}`,
        value: 1,
        checked: removed,
        class: theme.classes.checkbox || undefined,
      };
      actions.push(this.#labelled('remove', openTag('input', box), ' ', this.#t('Remove')));
    }
    const attributes: Attributes = {
      class: theme.classes.row,
      role: 'group',
      'aria-label': `${labelOf(this.#place)} ${number}`,
      'data-row': kind,
    };
    const footer = actions.length > 0 ? element('div', { class: theme.classes.rowActions }, actions) : '';
    return andThen(joined(this.#fieldsOf(owner)), (fields) =>
      element('div', attributes, hidden, errors, fields, footer),
    );
  }

  #labelled(action: string, ...content: unknown[]): SafeHtml {
    return element('label', { class: this.#form.theme.classes.choice, 'data-row-action': action }, content);
  }

  /** Hidden until the script shows it. The span is, since a button's class would usually overrule `hidden`. */
  #button(action: string, text: string): SafeHtml {
    const attributes = {
      type: 'button',
      class: this.#form.theme.classes.secondaryButton,
      'data-row-action': action,
    };
    return element('span', { hidden: true }, element('button', attributes, text), ' ');
  }

  #t(text: string): string {
    return this.#form.page.context.locale.t(text);
  }
}
