import { plural, snakeCase } from '../../support/naming.js';
import { fileNameOf, type Member, type ModelDraft } from './model-draft.js';
import { decorator, printEntries } from './print-value.js';

const WIDTH = 110;

export interface PrintOptions {
  readonly connection: string;
  readonly pluralizeTables: boolean;
}

/** The source of a model's file. */
export function printModel(model: ModelDraft, options: PrintOptions): string {
  const names = [...model.imports].sort((a, b) =>
    a.replace('type ', '').localeCompare(b.replace('type ', ''), 'en'),
  );
  const related = [...model.related].map(({ name }) => name).sort();
  const settings = tableOptions(model, options);
  return [
    fitting(`import { ${names.join(', ')} } from 'railkeep';`, `import ${block(names)} from 'railkeep';`),
    ...related.map((name) => `import { ${name} } from './${fileNameOf(name).replace(/ts$/, 'js')}';`),
    '',
    fitting(decorator('ActiveRecord', [], settings), `@ActiveRecord(${block(printEntries(settings))})`),
    `export class ${model.name} extends Model {`,
    ...model.members.map(printMember),
    '}\n',
  ].join('\n');
}

const fitting = (oneLine: string, otherwise: string): string =>
  oneLine.length <= WIDTH ? oneLine : otherwise;

const block = (items: readonly string[]): string => `{\n${items.map((item) => `  ${item},\n`).join('')}}`;

function printMember(member: Member | string): string {
  // A name may hold a line break, which would end the comment.
  if (typeof member === 'string') return `  // ${member.replace(/\s+/g, ' ')}`;
  const parts = [...member.decorators, `${member.name}!: ${member.type};`];
  return fitting(`  ${parts.join(' ')}`, `  ${parts.join('\n  ')}`);
}

function tableOptions(
  model: ModelDraft,
  { connection, pluralizeTables }: PrintOptions,
): Record<string, unknown> {
  const { table, properties, types } = model;
  const unmapped = table.columns.filter(({ name }) => !types.has(name));
  const isMapped = (sql = ''): boolean => !unmapped.some(({ name }) => sql.includes(name));
  const indexes = table.indexes
    .filter(
      ({ columns, where, lowerCase }) => (columns.length > 1 || where !== undefined) && !lowerCase?.length,
    )
    .filter(({ columns, where }) => columns.every((name) => properties.has(name)) && isMapped(where))
    .map(({ columns, unique, where }) => ({
      on: columns.map((name) => properties.get(name)),
      unique: unique || undefined,
      where,
    }));
  const enumChecks = [...types.values()].map(({ check }) => check);
  const checks = table.checks
    .filter(({ name, expression }) => !enumChecks.includes(name) && isMapped(expression))
    .map(({ name, expression }) => [name, expression]);
  return {
    table:
      snakeCase(pluralizeTables ? plural(model.name) : model.name) === table.name ? undefined : table.name,
    schema: table.schema,
    database: connection === 'default' ? undefined : connection,
    indexes: indexes.length > 0 ? indexes : undefined,
    checks: checks.length > 0 ? Object.fromEntries(checks) : undefined,
  };
}
