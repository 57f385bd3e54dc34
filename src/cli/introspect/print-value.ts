import { isPlainObject } from '../../support/objects.js';

/** Text as a TypeScript literal. */
export function quote(text: string): string {
  if (text.includes("'") && !text.includes('"')) return JSON.stringify(text);
  return `'${JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
}

/** A value as TypeScript, on one line. Entries that are undefined are left out. */
export function printValue(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (Array.isArray(value)) return `[${value.map(printValue).join(', ')}]`;
  if (!isPlainObject(value)) return String(value);
  const entries = printEntries(value);
  return entries.length === 0 ? '{}' : `{ ${entries.join(', ')} }`;
}

export function printEntries(object: Record<string, unknown>): string[] {
  return Object.entries(object)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${/^[a-z_]\w*$/i.test(key) ? key : quote(key)}: ${printValue(value)}`);
}

/** A decorator with arguments that are already TypeScript, then its options if it has any. */
export function decorator(
  name: string,
  args: readonly string[],
  options: Record<string, unknown> = {},
): string {
  const printed = printValue(options);
  return `@${name}(${[...args, ...(printed === '{}' ? [] : [printed])].join(', ')})`;
}
