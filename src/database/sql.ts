import { createHash } from 'node:crypto';
import { InvalidArgumentError } from '../support/errors.js';
import { parameterText } from './drivers/parameters.js';
import { MAX_IDENTIFIER_BYTES } from './limits.js';

/** Quotes the name of a table, column or constraint, so that any text is safe as one. */
export function quoteIdentifier(name: string): string {
  if (name === '' || name.includes('\0') || Buffer.byteLength(name) > MAX_IDENTIFIER_BYTES) {
    throw new InvalidArgumentError(
      `${JSON.stringify(name.slice(0, 100))} cannot be a name in the database. ` +
        `Use 1 to ${MAX_IDENTIFIER_BYTES} bytes, with no NUL character.`,
    );
  }
  return `"${name.replaceAll('"', '""')}"`;
}

/** A table's quoted name, with its schema where it has one. */
export function qualifiedName(schema: string | undefined, name: string): string {
  return schema === undefined ? quoteIdentifier(name) : `${quoteIdentifier(schema)}.${quoteIdentifier(name)}`;
}

/** Writes as SQL any value that can be a parameter. For places that take no parameters, such as defaults. */
export function quoteLiteral(value: unknown): string {
  if (value === null) return 'null';
  if (typeof value === 'boolean') return String(value);
  if (typeof value === 'bigint' || (typeof value === 'number' && Number.isFinite(value))) {
    // Bare, a minus sign could join one before it to start a comment.
    return value < 0 ? `(${value})` : String(value);
  }
  const text = parameterText(value).replaceAll("'", "''");
  if (text.includes('\0')) {
    throw new InvalidArgumentError('PostgreSQL cannot store a NUL character in text. Remove it.');
  }
  // The E form means the same whatever standard_conforming_strings is.
  return text.includes('\\') ? `E'${text.replaceAll('\\', '\\\\')}'` : `'${text}'`;
}

/** A name such as `links_owner_id_fkey`. One that would be too long is cut and given a hash of the whole. */
export function constraintName(table: string, columns: readonly string[], suffix: string): string {
  const stem = [table, ...columns].join('_');
  const name = `${stem}_${suffix}`;
  if (Buffer.byteLength(name) <= MAX_IDENTIFIER_BYTES) return name;
  const ending = `_${createHash('sha256').update(name).digest('hex').slice(0, 8)}_${suffix}`;
  const room = new Uint8Array(Math.max(0, MAX_IDENTIFIER_BYTES - Buffer.byteLength(ending)));
  const { read } = new TextEncoder().encodeInto(stem, room);
  return stem.slice(0, read) + ending;
}
