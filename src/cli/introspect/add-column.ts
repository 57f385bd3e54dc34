import type {
  ColumnDefinition,
  IndexDefinition,
  TableDefinition,
} from '../../database/schema/definitions.js';
import { needsValue } from '../../database/schema/shapes.js';
import { snakeCase } from '../../support/naming.js';
import { type ColumnType, literalsIn } from './column-types.js';
import type { ModelDraft } from './model-draft.js';
import { decorator, quote } from './print-value.js';

/** The indexes that cover exactly these columns, of every row. */
export function indexesOn(table: TableDefinition, columns: readonly string[]): IndexDefinition[] {
  return table.indexes.filter(
    (index) => index.where === undefined && String(index.columns) === String(columns),
  );
}

/** Maps a column that is no reference, or says in a comment why it cannot be. */
export function addColumn(model: ModelDraft, column: ColumnDefinition): void {
  const type = model.types.get(column.name);
  if (type === undefined) {
    const need = needsValue(column) ? ' Inserts will fail until it has a default or is mapped.' : '';
    model.members.push(`Left out: "${column.name}" is ${column.type}, which has no value type.${need}`);
    return;
  }
  const name = model.claim(column.name);
  model.properties.set(column.name, name);
  const common = { column: snakeCase(name) === column.name ? undefined : column.name, ...type.options };
  if (model.table.primaryKey.includes(column.name)) {
    const options = { ...common, generated: generatedOption(model.table, column, type) };
    const isPlain = type.name === 'integer' && Object.values(options).every((value) => value === undefined);
    model.add([decorator('PrimaryKey', isPlain ? [] : [quote(type.name)], options)], name, type.field);
    return;
  }
  const indexes = indexesOn(model.table, [column.name]);
  const unique = indexes.find((index) => index.unique);
  const options = {
    ...common,
    nullable: column.nullable || undefined,
    ...defaultOf(column, type),
    readOnly: column.generated || column.identity || undefined,
    index: indexes.some((index) => !index.unique && !index.lowerCase?.length) || undefined,
  };
  const decorators = [decorator('Property', [quote(type.name)], options)];
  if (column.type === 'smallint')
    decorators.push(decorator('ValidateRange', [], { min: -32_768, max: 32_767 }));
  if (unique)
    decorators.push(
      decorator('ValidateIsUnique', [], { ignoreCase: unique.lowerCase?.length ? true : undefined }),
    );
  const field = type.name === 'json' && !column.nullable ? `NonNullable<${type.field}>` : type.field;
  model.add(decorators, name, column.nullable ? `${field} | null` : field);
}

/** `false` for a key that a model would generate, but that this table leaves to the application. */
function generatedOption(
  table: TableDefinition,
  column: ColumnDefinition,
  type: ColumnType,
): false | undefined {
  if (table.primaryKey.length > 1 || !['integer', 'bigint', 'uuid'].includes(type.name)) return undefined;
  return column.identity || /^(?:nextval\(|gen_random_uuid\(\)$)/.test(column.default ?? '')
    ? undefined
    : false;
}

/** A plain value where PostgreSQL would spell it the same way again, else the SQL itself. */
function defaultOf(
  { default: sql, type: sqlType }: ColumnDefinition,
  type: ColumnType,
): Record<string, unknown> {
  if (sql === undefined || sql.startsWith('NULL::')) return {};
  if (sql === 'true' || sql === 'false') return { default: sql === 'true' };
  if (sqlType === 'integer' && /^\d+$/.test(sql)) return { default: Number(sql) };
  const cast = /^'(?:[^']|'')*'::(.+)$/.exec(sql)?.[1];
  const ownCast = sqlType.replace(/^varchar.*/, 'character varying').replace(/^character\(.*/, 'bpchar');
  const isText = ['string', 'text', 'enum'].includes(type.name);
  return isText && cast === ownCast ? { default: literalsIn(sql)[0] } : { defaultSql: sql };
}
