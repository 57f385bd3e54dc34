import { shapeOf } from '../forms/shape/shape-of.js';
import type { Column, Field, Mapping } from '../record/mapping/mapping.js';
import { mappingOf } from '../record/mapping/registry.js';
import { camelCase, humanize, plural } from '../support/naming.js';
import type { AbstractClass } from '../support/types.js';
import { friendlyNameOf } from '../validation/friendly-name.js';
import { variableName } from './print-code.js';

const NAMING = ['name', 'title', 'label', 'username', 'email'];
const TOO_LONG_TO_LIST = ['text', 'json', 'binary', 'uuid'];
const MOST_COLUMNS = 5;

/** One thing about a record that its pages show or edit. */
export interface Attribute {
  /** A property, or a dotted path into an embedded value. */
  readonly path: string;
  readonly label: string;
  readonly kind: 'value' | 'values' | 'reference' | 'members';
  readonly nullable: boolean;
  readonly shown: boolean;
  readonly edited: 'always' | 'whenNew' | 'never';
  /** Whether a query must ask for it. */
  readonly lazy: boolean;
  readonly column?: Column;
  /** The class that a relation leads to, and the property that names one of its records. */
  readonly target?: { readonly type: AbstractClass; readonly naming: string };
}

/** A model as its pages see it. Hidden columns are not in it, so no page can show, bind or sort by one. */
export interface ModelDescription {
  readonly type: AbstractClass;
  /** The names in code of one record and of a list: `blogPost`, `blogPosts`. */
  readonly one: string;
  readonly many: string;
  /** The same in a sentence: "blog post", "blog posts". */
  readonly noun: string;
  readonly nouns: string;
  readonly key: string;
  /** The property that stands for a record: its name or title, else its key. */
  readonly naming: string;
  readonly attributes: readonly Attribute[];
  /** The columns of the list, after the naming one. */
  readonly listed: readonly Attribute[];
  /** Whether `query.search` can be offered. */
  readonly isSearchable: boolean;
}

export function describeModel(type: AbstractClass): ModelDescription {
  const mapping = mappingOf(type);
  const naming = namingOf(mapping);
  const attributes = attributesOf(mapping);
  const fitsList = ({ path, kind, shown, lazy, column }: Attribute): boolean => {
    if (!shown || path === naming || path.includes('.')) return false;
    return column
      ? !lazy && !column.role && !TOO_LONG_TO_LIST.includes(column.typeName)
      : kind === 'reference';
  };
  const isVisible = ({ property }: { property: string }): boolean => !isHidden(mapping.fields.get(property));
  return {
    type,
    one: variableName(camelCase(type.name), 'Record'),
    many: variableName(camelCase(plural(type.name)), 'List'),
    noun: humanize(type.name).toLowerCase(),
    nouns: humanize(plural(type.name)).toLowerCase(),
    key: mapping.key[0]!.property,
    naming,
    attributes,
    listed: attributes.filter(fitsList).slice(0, MOST_COLUMNS - 1),
    isSearchable: mapping.searchables.length > 0 && mapping.searchables.every(isVisible),
  };
}

export const sortPathOf = ({ path, target }: Attribute): string =>
  target ? `${path}.${target.naming}` : path;

export const sortPathsOf = ({ naming, listed }: ModelDescription): string[] => [
  naming,
  ...listed.map(sortPathOf),
];

export const allowedPathsOf = ({ attributes }: ModelDescription): string[] =>
  attributes.filter(({ edited }) => edited !== 'never').map(({ path }) => path);

export const includesOf = (attributes: readonly Attribute[]): string[] =>
  attributes.filter(({ lazy }) => lazy).map(({ path }) => path);

function isHidden(field: Field | undefined): boolean {
  if (field?.kind === 'value') return field.column.options.hidden === true;
  return field !== undefined && 'hidden' in field && field.hidden;
}

function isSecret(type: AbstractClass, property: string): boolean {
  const member = shapeOf(type).members.get(property);
  return member?.kind === 'value' && member.secret;
}

function namingOf({ type, columnFields, key }: Mapping): string {
  const names = columnFields
    .filter((field) => {
      if (field.kind !== 'value' || isHidden(field) || isSecret(type, field.name)) return false;
      const { typeName, nullable, options } = field.column;
      return typeName === 'string' && !nullable && !options.lazy;
    })
    .map(({ name }) => name);
  return NAMING.find((name) => names.includes(name)) ?? names[0] ?? key[0]!.property;
}

function attributesOf(mapping: Mapping): Attribute[] {
  const { type, fields } = mapping;
  const stored = [...fields.values()].flatMap((field) => attributesFor(field, type, mapping));
  const unstored = [...shapeOf(type).members.values()]
    .filter((member) => !member.stored && member.kind === 'value')
    .map(({ name, nullable }): Attribute => {
      const label = friendlyNameOf(type, name);
      return { path: name, label, kind: 'value', nullable, shown: false, edited: 'always', lazy: false };
    });
  const isStamp = ({ column }: Attribute): boolean => column?.role !== undefined;
  return [...stored.filter((each) => !isStamp(each)), ...unstored, ...stored.filter(isStamp)];
}

function attributesFor(field: Field, owner: AbstractClass, mapping: Mapping): Attribute[] {
  if (isHidden(field)) return [];
  const label = friendlyNameOf(owner, field.name);
  const common = {
    path: field.name,
    label,
    nullable: false,
    shown: true,
    edited: 'always',
    lazy: true,
  } as const;
  const targetOf = (type: AbstractClass): Attribute['target'] => ({
    type,
    naming: namingOf(mappingOf(type)),
  });
  switch (field.kind) {
    case 'value': {
      const { column } = field;
      if (column.generated || column.role === 'version' || column.role === 'deletedAt') return [];
      const { nullable, options } = column;
      const shown = !isSecret(owner, field.name);
      const edited = editingOf(column, mapping);
      return [{ ...common, kind: 'value', column, nullable, shown, edited, lazy: options.lazy === true }];
    }
    case 'embedded':
      return [...field.fields.values()]
        .flatMap((inner) => attributesFor(inner, field.type, mapping))
        .map((inner) => ({
          ...inner,
          path: `${field.name}.${inner.path}`,
          label: `${label}: ${inner.label}`,
          nullable: inner.nullable || field.nullable,
        }));
    case 'values':
      return [{ ...common, kind: 'values', shown: field.shape !== 'map', lazy: field.lazy }];
    case 'reference': {
      const edited = editingOf(field.columns[0]!, mapping);
      const reference = {
        ...common,
        kind: 'reference',
        edited,
        nullable: field.options.nullable === true,
      } as const;
      if (field.polymorphic) return [{ ...reference, shown: false }];
      return [{ ...reference, target: targetOf([...field.targets.values()][0]!) }];
    }
    case 'manyToMany':
      return [{ ...common, kind: 'members', target: targetOf(field.target) }];
    default:
      return [];
  }
}

function editingOf(column: Column, mapping: Mapping): Attribute['edited'] {
  if (column.role || !column.insertable) return 'never';
  return column.updatable && !mapping.key.includes(column) ? 'always' : 'whenNew';
}
