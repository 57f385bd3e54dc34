import type { CheerioAPI } from 'cheerio';
import { suggest } from '../support/suggest.js';
import { TestError } from './errors.js';
import { type FieldValue, fillField, findField } from './fill-field.js';
import { type Control, controlsOf, isSubmitter } from './form-controls.js';

/** What to fill in, by the name or the label of each field. Other fields keep what the page gave them. */
export type FormValues = Readonly<Record<string, FieldValue>>;

/** Options of `page.submit`. */
export interface SubmitOptions {
  /** The text of the button to press. Default: the form's first. */
  readonly button?: string;
  /** A CSS selector for the form, or for something around it, where fields and button do not single it out. */
  readonly form?: string;
  /** `false` gives the redirect itself. */
  readonly followRedirects?: boolean;
}

export interface Submission {
  readonly method: 'GET' | 'POST';
  readonly url: URL;
  readonly body?: URLSearchParams | FormData;
}

interface Form {
  readonly attributes: Control['attributes'];
  readonly controls: Control[];
}

/** The request that a browser would make of a page's form. The browser's own validation is not applied. */
export function submissionOf(
  $: CheerioAPI,
  page: URL,
  values: FormValues,
  options: SubmitOptions,
): Submission {
  const { attributes, controls } = chooseForm($, page, Object.keys(values), options);
  for (const [key, value] of Object.entries(values)) fillField(controls, key, value);
  const button = findButton(controls, options.button);
  if (button?.disabled) throw new TestError(`The button "${button.labels[0]}" is disabled.`);
  const setting = (name: string): string => button?.attributes[`form${name}`] ?? attributes[name] ?? '';

  const entries = controls.filter((control) => isSent(control, button)).flatMap(entriesOf);
  const url = new URL(setting('action'), page);
  const fields = new URLSearchParams(
    entries.map(([name, value]): [string, string] => [name, value instanceof File ? value.name : value]),
  );
  if (setting('method').toLowerCase() !== 'post') {
    url.search = fields.toString();
    return { method: 'GET', url };
  }
  if (setting('enctype').toLowerCase() !== 'multipart/form-data')
    return { method: 'POST', url, body: fields };
  const body = new FormData();
  for (const [name, value] of entries) body.append(name, value);
  return { method: 'POST', url, body };
}

function chooseForm(
  $: CheerioAPI,
  page: URL,
  keys: string[],
  { button, form = 'form' }: SubmitOptions,
): Form {
  let forms = $('form')
    .filter((_, element) => $(element).closest(form).length > 0)
    .toArray()
    .map((element): Form => ({ attributes: element.attribs, controls: controlsOf($, element) }));
  if (forms.length === 0) throw new TestError(`${page.pathname} has no form that matches "${form}".`);

  const narrow = (kind: 'field' | 'button', name: string, has: (form: Form) => boolean): void => {
    const candidates = forms.flatMap(({ controls }) => controls);
    forms = forms.filter(has);
    if (forms.length > 0) return;
    const known = new Set(candidates.flatMap(kind === 'field' ? fieldNames : buttonNames));
    throw new TestError(`The form on ${page.pathname} has no ${kind} "${name}".${suggest(name, known)}`);
  };
  for (const key of keys) narrow('field', key, ({ controls }) => findField(controls, key).length > 0);
  if (button !== undefined) narrow('button', button, ({ controls }) => !!findButton(controls, button));
  if (forms.length === 1) return forms[0]!;
  throw new TestError(
    `${forms.length} forms on ${page.pathname} fit. Choose one with { button } or { form }.`,
  );
}

const buttonNames = (control: Control): readonly string[] => (isSubmitter(control) ? control.labels : []);

function fieldNames(control: Control): string[] {
  return isSubmitter(control) || control.name === '' ? [] : [control.name, ...control.labels];
}

function findButton(controls: readonly Control[], text: string | undefined): Control | undefined {
  return controls.find(
    (control) => isSubmitter(control) && (text === undefined || control.labels.includes(text)),
  );
}

function isSent(control: Control, button: Control | undefined): boolean {
  if (control.name === '' || control.disabled || control.type === 'button' || control.type === 'reset')
    return false;
  return !isSubmitter(control) || control === button;
}

function entriesOf({ name, type, values }: Control): [string, string | File][] {
  if (type === 'file' && values.length === 0) return [[name, new File([], '')]];
  return values.map((value) => [name, value instanceof File ? value : value.replace(/\r\n?|\n/g, '\r\n')]);
}
