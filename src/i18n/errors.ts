import { RailkeepError } from '../support/railkeep-error.js';

/** A file in locales/ cannot be used as it is named or written. */
export class TranslationFileError extends RailkeepError {
  readonly code = 'E_TRANSLATION_FILE';
}
