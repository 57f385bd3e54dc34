import { ConfigError } from '../../support/errors.js';
import type { SafeHtml } from '../../support/safe-html.js';
import { suggest } from '../../support/suggest.js';

const CLASSES = {
  field: 'field',
  invalidField: 'field-invalid',
  checkboxField: 'field-checkbox',
  label: 'field-label',
  control: 'field-control',
  select: 'field-control',
  checkbox: '',
  invalidControl: '',
  choice: 'field-choice',
  hint: 'field-hint',
  error: 'field-error',
  summary: 'form-errors',
  rows: 'form-rows',
  row: 'form-row',
  rowActions: 'form-row-actions',
  button: 'button',
  secondaryButton: 'button button-secondary',
  buttonForm: 'button-form',
};

/** The pieces of one `form.field`. Those that it lacks are empty. */
export interface FieldParts {
  /** A `group` is several controls, whose label is a `legend`, so it belongs in a `fieldset`. */
  readonly kind: 'control' | 'checkbox' | 'group';
  readonly isInvalid: boolean;
  readonly label: SafeHtml;
  readonly control: SafeHtml;
  readonly hint: SafeHtml;
  readonly errors: SafeHtml;
}

/** How forms are marked up. */
export interface FormTheme {
  /** Class names in place of the usual ones. */
  readonly classes?: Readonly<Partial<typeof CLASSES>>;
  /** Puts a field together, in place of the usual wrapper. */
  readonly field?: ((parts: FieldParts) => SafeHtml) | undefined;
}

export interface Theme extends FormTheme {
  readonly classes: Readonly<typeof CLASSES>;
}

let applicationTheme: Theme = { classes: CLASSES };

function laidOver(base: Theme, { classes = {}, field = base.field }: FormTheme): Theme {
  for (const name of Object.keys(classes).filter((each) => !Object.hasOwn(CLASSES, each)))
    throw new ConfigError(`A form theme has no class "${name}".${suggest(name, Object.keys(CLASSES))}`);
  return { classes: { ...base.classes, ...classes }, field };
}

/**
 * Sets the markup of every form. Call it once, in any file under src/.
 *
 * @example defineFormTheme({ classes: { field: 'mb-3', control: 'form-control', invalidControl: 'is-invalid' } });
 */
export function defineFormTheme(theme: FormTheme): void {
  applicationTheme = laidOver({ classes: CLASSES }, theme);
}

/** The application's theme, with one form's own laid over it. */
export const themeWith = (own?: FormTheme): Theme =>
  own ? laidOver(applicationTheme, own) : applicationTheme;
