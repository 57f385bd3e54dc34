import { suggest } from '../support/suggest.js';
import { TestError } from './errors.js';
import { type Control, isSubmitter, isToggle } from './form-controls.js';

type Single = string | number | bigint | boolean | File;

/** Text to type, `true` or `false` for a checkbox, a choice's value or label, a list of those, or a file. */
export type FieldValue = Single | readonly Single[];

/** The controls of the field with this name or label. A label of one checkbox means that one alone. */
export function findField(controls: readonly Control[], key: string): Control[] {
  const fields = controls.filter((control) => control.name !== '' && !isSubmitter(control));
  const named = fields.filter(({ name }) => name === key);
  const found = named.length > 0 ? named : fields.filter(({ labels }) => labels.includes(key)).slice(0, 1);
  // A hidden twin only tells the server that the field was on the form.
  const visible = found.filter(({ type }) => type !== 'hidden');
  return visible.length > 0 ? visible : found;
}

/** Does to a field what a visitor could, and refuses what one could not. */
export function fillField(controls: readonly Control[], key: string, value: FieldValue): void {
  const field = findField(controls, key).filter(
    ({ disabled, attributes }) => !disabled && !('readonly' in attributes),
  );
  const [first] = field;
  if (first === undefined) throw new TestError(`The field "${key}" is disabled or read-only.`);
  const given = [value].flat();
  if (isToggle(first)) return toggle(controls, field, key, given);
  const takesSeveral = 'multiple' in first.attributes;
  if (!takesSeveral && given.length > field.length) {
    throw new TestError(`The field "${key}" takes ${field.length} value(s), but was given ${given.length}.`);
  }
  const convert = (each: Single): string | File => valueFor(first, key, each);
  if (takesSeveral) first.values = given.map(convert);
  else given.forEach((each, index) => (field[index]!.values = [convert(each)]));
}

function valueFor(control: Control, key: string, given: Single): string | File {
  if (given instanceof File !== (control.type === 'file')) {
    throw new TestError(`The field "${key}" takes ${control.type === 'file' ? 'a' : 'no'} File.`);
  }
  if (given instanceof File) return given;
  return control.type === 'select' ? choose([control], key, given) : String(given);
}

function toggle(controls: readonly Control[], field: Control[], key: string, given: Single[]): void {
  const { name, type, choices } = field[0]!;
  const isSwitch = field.length === 1 && typeof given[0] === 'boolean';
  const switched = given[0] === true ? [choices[0]!.value] : [];
  const wanted = isSwitch ? switched : given.map((each) => choose(field, key, each));
  if (type === 'radio' && wanted.length > 1) throw new TestError(`The field "${key}" takes one choice.`);
  const affected = type === 'radio' ? controls.filter((each) => isToggle(each) && each.name === name) : field;
  for (const control of affected)
    control.values = wanted.filter((each) => each === control.choices[0]!.value);
}

function choose(field: readonly Control[], key: string, given: Single): string {
  const text = given instanceof File ? given.name : String(given);
  const choices = field.flatMap((control) => control.choices);
  const choice = choices.find(({ value }) => value === text) ?? choices.find(({ label }) => label === text);
  if (choice !== undefined) return choice.value;
  const names = choices.map(({ label, value }) => label || value);
  throw new TestError(`The field "${key}" has no choice "${text}".${suggest(text, names)}`);
}
