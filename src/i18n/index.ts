export { TranslationFileError } from './errors.js';
export type { Locale } from './locale.js';
