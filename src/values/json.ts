import { isPlainObject } from '../support/objects.js';
import { checkCharacters } from './characters.js';
import { losesDigits } from './numerals.js';
import { checked, LONG_INPUT_LIMIT, tooLong } from './typed-input.js';
import type { Parsed, ValueType } from './value-type.js';

/** Anything that JSON can hold. */
export type JsonValue = string | number | boolean | null | JsonValue[] | { [key: string]: JsonValue };

// Also what stops a value that contains itself.
const DEEPEST = 200;
const TOO_DEEP = `must not be nested more than ${DEEPEST} levels deep`;
// Escapes are matched so that an escaped quote is not taken for the end of a string.
const TOKEN = /\\.|["[\]{}]|\d[\d.eE+-]*/g;

function checkAt(value: unknown, depth: number): string | undefined {
  if (typeof value === 'string') return checkCharacters(value);
  if (typeof value === 'number') return Number.isFinite(value) ? undefined : 'must hold only finite numbers';
  if (typeof value === 'boolean' || value === null) return undefined;
  if (depth === DEEPEST) return TOO_DEEP;
  if (Array.isArray(value)) return checkEach(value, depth + 1);
  if (isPlainObject(value)) {
    const keys = keysOf(value);
    return checkEach([...keys, ...keys.map((key) => value[key])], depth + 1);
  }
  return 'must hold only text, numbers, true, false, null, arrays and plain objects';
}

function checkEach(values: unknown[], depth: number): string | undefined {
  for (const value of values) {
    const problem = checkAt(value, depth);
    if (problem !== undefined) return problem;
  }
  return undefined;
}

const check = (value: unknown): string | undefined => checkAt(value, 0);

/** An optional property that is undefined counts as absent, as it does in `JSON.stringify`. */
const keysOf = (object: Record<string, unknown>): string[] =>
  Object.keys(object).filter((key) => object[key] !== undefined);

function equals(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length && a.findIndex((item, index) => !equals(item, b[index])) === -1;
  }
  if (!isPlainObject(a) || !isPlainObject(b)) return false;
  const keys = keysOf(a);
  if (keys.length !== keysOf(b).length) return false;
  return keys.every((key) => Object.hasOwn(b, key) && equals(a[key], b[key]));
}

/** Finds what `JSON.parse` would round without a word, or would spend seconds on. */
function checkSource(json: string): string | undefined {
  let inString = false;
  let depth = 0;
  for (const [token] of json.matchAll(TOKEN)) {
    if (token === '"') inString = !inString;
    if (inString) continue;
    if (token === '[' || token === '{') depth++;
    if (token === ']' || token === '}') depth--;
    if (depth > DEEPEST) return TOO_DEEP;
    if (losesDigits(token)) return 'has a number too long to keep exactly; put it in quotes';
  }
  return undefined;
}

function parse(text: string): Parsed<JsonValue> {
  if (text.length > LONG_INPUT_LIMIT) return tooLong(LONG_INPUT_LIMIT);
  const problem = checkSource(text);
  if (problem !== undefined) return { problem };
  let value: JsonValue;
  try {
    value = JSON.parse(text.trim()) as JsonValue;
  } catch {
    return { problem: 'must be valid JSON, such as {"name": "value"}' };
  }
  return checked(value, check);
}

export const jsonType: ValueType<JsonValue> = {
  sqlType: 'jsonb',
  parse,
  format: (value) => JSON.stringify(value),
  check,
  toDatabase: (value) => JSON.stringify(value),
  fromDatabase: (stored) => (typeof stored === 'object' ? structuredClone(stored) : stored) as JsonValue,
  equals,
};
