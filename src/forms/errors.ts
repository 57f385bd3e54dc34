import { RailkeepError } from '../support/railkeep-error.js';

/** A `@Field` is declared in a way that cannot work. */
export class FieldDefinitionError extends RailkeepError {
  readonly code = 'E_FIELD_DEFINITION';
}

/** A template asked the form helper for something that it cannot render. */
export class FormHelperError extends RailkeepError {
  readonly code = 'E_FORM_HELPER';
}
