import type { ColumnDefinition, TableDefinition } from '../../database/schema/definitions.js';
import type { Executor } from '../../database/types.js';
import { quote } from './print-value.js';

/** The labels of PostgreSQL's own enum types, by the type's name as a column gives it. */
export type EnumTypes = ReadonlyMap<string, string[]>;

/** The value type that a column maps to, and the TypeScript type of its field. */
export interface ColumnType {
  readonly name: string;
  readonly field: string;
  readonly options?: Readonly<Record<string, unknown>>;
  /** The check constraint that an enum's values were taken from. */
  readonly check?: string;
}

const TYPES: readonly [sqlType: RegExp, name: string, field: string][] = [
  [/^(?:text|varchar|citext)$/, 'text', 'string'],
  [/^uuid$/, 'uuid', 'string'],
  [/^(?:integer|smallint)$/, 'integer', 'number'],
  [/^bigint$/, 'bigint', 'bigint'],
  [/^(?:double precision|real)$/, 'float', 'number'],
  [/^numeric$/, 'decimal', 'string'],
  [/^boolean$/, 'boolean', 'boolean'],
  [/^date$/, 'date', 'string'],
  [/^time(?:\(\d\))?$/, 'time', 'string'],
  [/^timestamp(?:tz)?(?:\(\d\))?$/, 'datetime', 'Date'],
  [/^jsonb?$/, 'json', 'JsonValue'],
  [/^bytea$/, 'binary', 'Uint8Array'],
];

const LITERAL = /'((?:[^']|'')*)'/g;

export async function readEnumTypes(executor: Executor): Promise<EnumTypes> {
  const { rows } = await executor.execute(
    'select format_type(enumtypid, null), json_agg(enumlabel order by enumsortorder) from pg_enum group by enumtypid',
  );
  return new Map(rows as [string, string[]][]);
}

/** The text of each quoted literal in an SQL expression. */
export function literalsIn(expression: string): string[] {
  return Array.from(expression.matchAll(LITERAL), ([, text]) => text!.replaceAll("''", "'"));
}

/** Undefined for a type that Railkeep has none for, such as an array. */
export function columnTypeOf(
  table: TableDefinition,
  column: ColumnDefinition,
  enums: EnumTypes,
): ColumnType | undefined {
  const check = /^(?:text|varchar(?:\(\d+\))?)$/.test(column.type)
    ? table.checks.find(({ expression }) => listsChoices(expression, column.name))
    : undefined;
  const values = check ? literalsIn(check.expression) : enums.get(column.type);
  if (values === undefined || values.includes('')) return plainTypeOf(column.type);
  return { name: 'enum', field: values.map(quote).join(' | '), options: { values }, check: check?.name };
}

export function plainTypeOf(sqlType: string): ColumnType | undefined {
  const length = Number(/^(?:varchar|character)\((\d+)\)$/.exec(sqlType)?.[1]);
  if (length > 0) return { name: 'string', field: 'string', options: length === 255 ? {} : { length } };
  const [precision, scale] = /^numeric\((\d+),(\d+)\)$/.exec(sqlType)?.slice(1).map(Number) ?? [];
  if (precision !== undefined) return { name: 'decimal', field: 'string', options: { precision, scale } };
  const [, name, field] = TYPES.find(([pattern]) => pattern.test(sqlType)) ?? [];
  return name === undefined ? undefined : { name, field: field! };
}

// PostgreSQL spells `status in ('a', 'b')` as `status = ANY (ARRAY['a'::text, 'b'::text])`, with various casts.
function listsChoices(expression: string, column: string): boolean {
  const bare = expression.replace(LITERAL, '?').replace(/::(?:text|character varying)(?:\[\])?/g, '');
  const subject = /^(.+) = ANY \(ARRAY\[\?(?:, \?)*\]\)$/.exec(bare)?.[1];
  return subject === column || subject === `"${column}"`;
}
