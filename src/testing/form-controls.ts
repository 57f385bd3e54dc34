import type { CheerioAPI } from 'cheerio';

/** An element of a parsed page. */
export type Element = ReturnType<ReturnType<CheerioAPI>['children']>[number];

/** One input, select, text area or button of a form. */
export interface Control {
  readonly name: string;
  /** An input's type, or `select`, `textarea`, or a button's type. */
  readonly type: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  /** The text of its labels, or of a button itself. */
  readonly labels: readonly string[];
  /** What can be chosen in a select, and the one value of a checkbox or radio button. */
  readonly choices: readonly Choice[];
  readonly disabled: boolean;
  /** What it would send. */
  values: (string | File)[];
}

export interface Choice {
  readonly value: string;
  readonly label: string | undefined;
}

export const squish = (text: string): string => text.replace(/\s+/g, ' ').trim();

export const isToggle = ({ type }: Pick<Control, 'type'>): boolean => type === 'checkbox' || type === 'radio';

export const isSubmitter = ({ type }: Control): boolean => type === 'submit' || type === 'image';

/** The controls that belong to a form, in the page's order, with the values that the page gives them. */
export function controlsOf($: CheerioAPI, form: Element): Control[] {
  const belongs = (element: Element): boolean => {
    const owner = element.attribs.form;
    return owner === undefined ? $(element).closest('form').is(form) : owner === form.attribs.id;
  };
  return $('input, select, textarea, button')
    .toArray()
    .filter(belongs)
    .map((element) => readControl($, element));
}

function readControl($: CheerioAPI, element: Element): Control {
  const { attribs: attributes } = element;
  const type = typeOf(element);
  const labels = labelsOf($, element, type);
  const disabled = 'disabled' in attributes || $(element).closest('fieldset[disabled]').length > 0;
  const common = { name: attributes.name ?? '', type, attributes, labels, disabled };
  if (type === 'select') return { ...common, ...readSelect($, element) };
  if (isToggle({ type })) {
    const value = attributes.value ?? 'on';
    return {
      ...common,
      choices: [{ value, label: labels[0] }],
      values: 'checked' in attributes ? [value] : [],
    };
  }
  if (type === 'file') return { ...common, choices: [], values: [] };
  return {
    ...common,
    choices: [],
    values: [type === 'textarea' ? $(element).text() : (attributes.value ?? '')],
  };
}

function typeOf({ tagName, attribs }: Element): string {
  if (tagName === 'select' || tagName === 'textarea') return tagName;
  return attribs.type?.toLowerCase() ?? (tagName === 'button' ? 'submit' : 'text');
}

function labelsOf($: CheerioAPI, element: Element, type: string): string[] {
  const { id, value, 'aria-label': spoken } = element.attribs;
  const labels = $('label').filter((_, label) =>
    label.attribs.for === undefined ? $.contains(label, element) : label.attribs.for === id,
  );
  const texts = labels.toArray().map((label) => {
    const copy = $(label).clone();
    copy.find('select, textarea, [aria-hidden="true"]').remove();
    return copy.text();
  });
  if (type === 'submit') texts.push(element.tagName === 'button' ? $(element).text() : (value ?? 'Submit'));
  return [...texts, spoken ?? ''].map(squish).filter((text) => text !== '');
}

function readSelect($: CheerioAPI, select: Element): Pick<Control, 'choices' | 'values'> {
  const options = $(select)
    .find('option')
    .toArray()
    .map((option) => {
      const label = squish($(option).text());
      const usable = $(option).closest('[disabled]').length === 0;
      return { value: option.attribs.value ?? label, label, usable, selected: 'selected' in option.attribs };
    });
  const choices = options.filter(({ usable }) => usable);
  let chosen = options.filter(({ selected }) => selected);
  if (!('multiple' in select.attribs)) chosen = chosen.length > 0 ? chosen.slice(-1) : choices.slice(0, 1);
  return { choices, values: chosen.filter(({ usable }) => usable).map(({ value }) => value) };
}
