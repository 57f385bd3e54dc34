import { defineRecord } from '../../record/decorators/active-record.js';
import { CreatedAt, PrimaryKey, Property, UpdatedAt } from '../../record/decorators/columns.js';
import { BelongsTo } from '../../record/decorators/relations.js';
import { Searchable, ValidateIsUnique } from '../../record/decorators/rules.js';
import { mappingOf } from '../../record/mapping/registry.js';
import { lines, quote, quoteAll } from '../../scaffold/print-code.js';
import { suggest } from '../../support/suggest.js';
import type { AbstractClass } from '../../support/types.js';
import { CommandError } from '../errors.js';
import type { FieldSpec } from './parse-fields.js';
import { SourceFile } from './source-file.js';
import type { Workspace } from './workspace.js';
import type { Files } from './write-changes.js';

const FIELD_TYPES: Readonly<Record<string, string>> = {
  integer: 'number',
  float: 'number',
  bigint: 'bigint',
  boolean: 'boolean',
  datetime: 'Date',
  binary: 'Uint8Array',
};

const isText = ({ type }: FieldSpec): boolean => type === 'string' || type === 'text';
const isSearched = (field: FieldSpec): boolean => isText(field) && !/password/i.test(field.name);

/** A mapped class that has no file, from which a table or pages can be derived. */
export function draftClass(name: string, fields: (self: AbstractClass) => object): AbstractClass {
  const type = Object.defineProperty(class {}, 'name', { value: name });
  defineRecord(type, {
    fields: { id: PrimaryKey(), ...fields(type), createdAt: CreatedAt(), updatedAt: UpdatedAt() },
  });
  return type;
}

/** The model that the fields describe: as a class in memory, and as the source of the same. */
export function draftModel(
  workspace: Workspace,
  name: string,
  fields: readonly FieldSpec[],
): { type: AbstractClass; files: Files } {
  const targets = new Map<FieldSpec, AbstractClass>();
  const type = draftClass(name, (self) => {
    for (const field of fields.filter(({ target }) => target))
      targets.set(field, targetOf(workspace, field, self));
    return Object.fromEntries(fields.map((field) => [field.name, decoratorsOf(field, targets.get(field))]));
  });

  const file = new SourceFile(workspace.fileOf(type), [
    name,
    ...[...targets.values()].map((each) => each.name),
  ]);
  const members = fields.map((field) => {
    const target = targets.get(field);
    return target ? printReference(file, field, file.model(workspace, target)) : printProperty(file, field);
  });
  const files = file.finish(
    `@${file.use('ActiveRecord')}()`,
    `export class ${name} extends ${file.use('Model')} {`,
    `  @${file.use('PrimaryKey')}() id!: number;`,
    '',
    members.map((member) =>
      lines(
        member.map((line) => `  ${line}`),
        '',
      ),
    ),
    `  @${file.use('CreatedAt')}() createdAt!: Date;`,
    `  @${file.use('UpdatedAt')}() updatedAt!: Date;`,
    '}',
  );
  return { type, files };
}

function targetOf(
  workspace: Workspace,
  { name, target, nullable }: FieldSpec,
  self: AbstractClass,
): AbstractClass {
  if (target === self.name) {
    if (nullable) return self;
    throw new CommandError(
      `The first ${target} would have no ${name} to point to. Add ":optional" to that field.`,
    );
  }
  const found = workspace.model(target!);
  if (found === undefined) {
    const hint = suggest(
      target!,
      workspace.models.map((model) => model.name),
    );
    throw new CommandError(
      `The field "${name}" references ${target}, and there is no such model.${hint} ` +
        `Generate it first, or name another, as in ${name}:references:User.`,
    );
  }
  if (mappingOf(found).key.length === 1) return found;
  throw new CommandError(
    `${target} has a key of several columns. Add the field "${name}" to the model by hand.`,
  );
}

function decoratorsOf(field: FieldSpec, target: AbstractClass | undefined): unknown[] {
  const { type, options, nullable, unique } = field;
  const column = target
    ? BelongsTo(() => target, { nullable })
    : Property(type as 'string', { ...options, nullable });
  return [column, ...(unique ? [ValidateIsUnique()] : []), ...(isSearched(field) ? [Searchable()] : [])];
}

function printReference(file: SourceFile, { name, nullable, unique }: FieldSpec, target: string): string[] {
  return [
    `@${file.use('BelongsTo')}(() => ${target}${nullable ? ', { nullable: true }' : ''})`,
    ...(unique ? [`@${file.use('ValidateIsUnique')}()`] : []),
    `${name}!: ${file.use('Ref', 'type ')}<${target}${nullable ? ' | null' : ''}>;`,
  ];
}

function printProperty(file: SourceFile, field: FieldSpec): string[] {
  const { name, type, nullable, unique } = field;
  const options = Object.entries({ ...field.options, ...(nullable && { nullable }) }).map(
    ([option, value]) => `${option}: ${Array.isArray(value) ? quoteAll(value) : JSON.stringify(value)}`,
  );
  const rules = [
    isText(field) && !nullable && 'ValidateNonEmpty',
    unique && 'ValidateIsUnique',
    isSearched(field) && 'Searchable',
  ];
  const choices = field.options.values as string[] | undefined;
  const plain = type === 'json' ? file.use('JsonValue', 'type ') : (FIELD_TYPES[type] ?? 'string');
  const fieldType = choices?.map(quote).join(' | ') ?? plain;
  const required = type === 'boolean' ? `${name} = false;` : `${name}!: ${fieldType};`;
  return [
    `@${file.use('Property')}(${quote(type)}${options.length > 0 ? `, { ${options.join(', ')} }` : ''})`,
    ...rules.filter((rule) => rule !== false).map((rule) => `@${file.use(rule)}()`),
    nullable ? `${name}: ${fieldType} | null = null;` : required,
  ];
}
