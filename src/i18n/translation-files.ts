import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { decodeText } from '../support/decode-text.js';
import { isPlainObject } from '../support/objects.js';
import type { Translation } from './catalog.js';
import { TranslationFileError } from './errors.js';
import { normalTag } from './tags.js';

export type Entries = Map<string, Translation>;

const PLURAL_FORMS = new Set(['zero', 'one', 'two', 'few', 'many', 'other']);
const JSON_FILE = /^[^.].*\.json$/i;

const namesIn = (folder: string): string[] =>
  existsSync(folder) ? readdirSync(folder).filter((name) => JSON_FILE.test(name)) : [];

/** Text that changes whenever a file of the folder does. */
export function stampOf(folder: string): string {
  const stamp = (name: string): string => {
    const stats = statSync(join(folder, name), { throwIfNoEntry: false });
    return `${name} ${stats?.mtimeMs} ${stats?.size}`;
  };
  return namesIn(folder).map(stamp).join();
}

/** The translations in a folder, by language tag. */
export function readTranslations(folder: string): Map<string, Entries> {
  const files = new Map<string, Entries>();
  for (const name of namesIn(folder)) {
    const tag = normalTag(name.slice(0, -'.json'.length));
    if (tag === undefined)
      fail(name, 'is not named for a language. Call it de.json, pt-BR.json or the like.');
    if (files.has(tag)) fail(name, `is a second file for "${tag}". Merge the two.`);
    files.set(tag, flatten(name, parse(name, readFileSync(join(folder, name))), '', new Map()));
  }
  return files;
}

function fail(name: string, problem: string, cause?: unknown): never {
  throw new TranslationFileError(`locales/${name} ${problem}`, { cause });
}

function parse(name: string, bytes: Uint8Array): Record<string, unknown> {
  const text = decodeText(bytes);
  if (text === undefined || text.includes('\0')) fail(name, 'is not UTF-8 text. Save it as UTF-8.');
  let content: unknown;
  try {
    content = text.trim() === '' ? {} : JSON.parse(text);
  } catch (error) {
    const { message } = error as Error;
    const position = /position (\d+)/.exec(message)?.[1];
    const line = position && ` on line ${text.slice(0, Number(position)).split('\n').length}`;
    fail(name, `is not valid JSON${line ?? ''}: ${message}`, error);
  }
  return isPlainObject(content) ? content : fail(name, 'must hold an object, as in { "Save": "Speichern" }.');
}

function isPlural(value: Record<string, unknown>): boolean {
  const forms = Object.entries(value);
  return (
    forms.length > 1 &&
    'other' in value &&
    forms.every(([form, text]) => PLURAL_FORMS.has(form) && typeof text === 'string')
  );
}

function flatten(name: string, group: Record<string, unknown>, prefix: string, entries: Entries): Entries {
  for (const [part, value] of Object.entries(group)) {
    // Some editors save an accent as a character of its own, which a template's key would not match.
    const key = prefix + part.normalize();
    // Translation tools leave an empty text where there is none yet.
    if (value === '' || value === null) continue;
    if (typeof value === 'string') entries.set(key, value);
    else if (!isPlainObject(value))
      fail(name, `has no text for "${key}". Give text in quotes, or an object.`);
    else if (isPlural(value)) entries.set(key, value as Translation);
    else flatten(name, value, `${key}.`, entries);
  }
  return entries;
}
