import { isDate, isUint8Array } from 'node:util/types';
import { InvalidArgumentError } from '../../support/errors.js';
import { MAX_PARAMETERS } from '../limits.js';
import { copiesFromClient, splitStatements } from '../schema/split-statements.js';
import type { WireValue } from './driver.js';
import { formatTimestamp } from './timestamps.js';

const NEEDS_ESCAPE = /["\\]/;

/** The text that PostgreSQL reads as `value`. `label` names the value in an error. */
export function parameterText(value: unknown, label = 'A value for the database'): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'number' || typeof value === 'bigint' || typeof value === 'boolean') {
    return String(value);
  }
  if (Array.isArray(value)) return arrayText(value, label);
  if (isDate(value) && !Number.isNaN(value.getTime())) return formatTimestamp(value);
  if (isUint8Array(value)) return `\\x${Buffer.from(value).toString('hex')}`;
  throw new InvalidArgumentError(`${label} ${faultOf(value)}`);
}

function arrayText(items: readonly unknown[], label: string): string {
  // A column of ten thousand rows is nearly always of one simple kind, and is then joined in one step.
  // Unlike `every`, `findIndex` sees the holes of a sparse array.
  if (items.findIndex((item) => !needsNoQuotes(item)) === -1) return `{${items.join(',')}}`;
  if (items.findIndex((item) => !needsOnlyQuotes(item)) === -1) return `{"${items.join('","')}"}`;
  return `{${[...items].map((item) => arrayItem(item, label)).join(',')}}`;
}

const needsNoQuotes = (item: unknown): boolean => typeof item === 'number' || typeof item === 'boolean';

const needsOnlyQuotes = (item: unknown): boolean => typeof item === 'string' && !NEEDS_ESCAPE.test(item);

function arrayItem(item: unknown, label: string): string {
  if (item === null) return 'NULL';
  const text = parameterText(item, label);
  if (needsNoQuotes(item) || Array.isArray(item)) return text;
  return `"${NEEDS_ESCAPE.test(text) ? text.replace(/["\\]/g, '\\$&') : text}"`;
}

function faultOf(value: unknown): string {
  if (value === undefined) return 'is or holds undefined. Pass null for NULL.';
  if (isDate(value)) return 'is or holds an invalid Date. Check the text that it was made from.';
  return (
    'must be a string, number, boolean, bigint, Date, Uint8Array, null or an array of those. ' +
    'For JSON, pass JSON.stringify(value).'
  );
}

/** Checks a statement's parameters and puts them in the form that both drivers send unchanged. */
export function encodeParameters(parameters: readonly unknown[] = []): WireValue[] {
  if (parameters.length > MAX_PARAMETERS) {
    throw new InvalidArgumentError(
      `A statement has ${parameters.length} parameters, and the limit is ${MAX_PARAMETERS}. ` +
        'Split it, or pass a list as one array: "id = any($1)".',
    );
  }
  const values: WireValue[] = [];
  for (const value of parameters) {
    if (value === null || typeof value === 'string' || isUint8Array(value)) values.push(value);
    else if (typeof value === 'number') values.push(String(value));
    else values.push(parameterText(value, `Parameter $${values.length + 1}`));
  }
  return values;
}

/** Refuses SQL that would put the connection out of step with the server. */
export function checkSql(sql: string): void {
  if (sql.includes('\0')) {
    throw new InvalidArgumentError('SQL cannot contain a NUL character. Pass binary data as a parameter.');
  }
  if (/stdin/i.test(sql) && splitStatements(sql).some(copiesFromClient)) {
    throw new InvalidArgumentError(
      'COPY FROM STDIN has no input to read here. Use INSERT, or run it in psql.',
    );
  }
}
