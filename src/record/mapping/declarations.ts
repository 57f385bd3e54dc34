import { getOrCreate, lineageOf } from '../../support/objects.js';
import type { AbstractClass } from '../../support/types.js';
import { MappingError } from '../errors.js';
import type { SpecChange } from '../query/spec.js';
import type {
  BelongsToAnyOptions,
  BelongsToOptions,
  Cascade,
  EmbeddedOptions,
  LinkTableOptions,
  PrimaryKeyOptions,
  PropertyOptions,
  TableOptions,
  ValueCollectionOptions,
} from './options.js';

/** A column that Railkeep itself keeps up to date. */
export type ColumnRole = 'version' | 'createdAt' | 'updatedAt' | 'deletedAt';

type Target = () => AbstractClass;

/** What one decorator said of one property, before anything is checked. */
export type Declaration =
  | { kind: 'key'; typeName: string; options: PrimaryKeyOptions }
  | { kind: 'value'; typeName: string; options: PropertyOptions; role?: ColumnRole }
  | { kind: 'embedded'; target: Target; options: EmbeddedOptions }
  | { kind: 'values'; typeName: string; options: ValueCollectionOptions }
  | { kind: 'belongsTo'; target: Target; options: BelongsToOptions }
  | { kind: 'belongsToAny'; targets: () => Record<string, AbstractClass>; options: BelongsToAnyOptions }
  | {
      kind: 'hasMany' | 'hasOne';
      target: Target;
      inverse: string;
      cascade: Cascade;
      scope: SpecChange | undefined;
    }
  | {
      kind: 'manyToMany';
      target: Target;
      options: LinkTableOptions;
      cascade: Cascade;
      scope: SpecChange | undefined;
    }
  | { kind: 'through'; via: string; source: string };

export type DeclarationOf<Kind> = Declaration & { kind: Kind };

export interface UniqueDeclaration {
  readonly property: string;
  readonly scope: readonly string[];
  readonly ignoreCase: boolean;
  readonly message: string | undefined;
}

export interface SearchDeclaration {
  readonly property: string;
  readonly name: string | undefined;
  readonly match: 'contains' | 'startsWith' | 'endsWith' | 'exact';
}

export interface ClassDeclaration {
  readonly options: TableOptions;
  readonly defaultScopes: ReadonlyMap<string, SpecChange>;
}

export interface Members {
  readonly fields: Map<string, Declaration>;
  readonly uniques: UniqueDeclaration[];
  readonly searchables: SearchDeclaration[];
}

const members = new WeakMap<object, Members>();
const classes = new WeakMap<AbstractClass, ClassDeclaration>();
const subclasses = new WeakMap<AbstractClass, AbstractClass[]>();

const noMembers = (): Members => ({ fields: new Map(), uniques: [], searchables: [] });

/** What the decorators of one class have said so far, for them to add to. */
export function ownMembers(prototype: object): Members {
  return getOrCreate(members, prototype.constructor, noMembers);
}

export function declareField(prototype: object, property: string, declaration: Declaration): void {
  const { fields } = ownMembers(prototype);
  if (fields.has(property)) {
    throw new MappingError(`${prototype.constructor.name}.${property} is mapped twice. Keep one decorator.`);
  }
  fields.set(property, declaration);
}

export function declareClass(type: AbstractClass, declaration: ClassDeclaration): void {
  if (classes.has(type)) {
    throw new MappingError(`${type.name} is mapped twice. Use @ActiveRecord() or defineRecord(), once.`);
  }
  classes.set(type, declaration);
  for (const base of lineageOf(type).slice(0, -1)) getOrCreate(subclasses, base, () => []).push(type);
}

export const classDeclarationOf = (type: AbstractClass): ClassDeclaration | undefined => classes.get(type);

/** Whether `value` is a class mapped by `@ActiveRecord` or `defineRecord`. */
export const isRecordClass = (value: unknown): boolean => classes.has(value as AbstractClass);

/** Every mapped class that extends `type`, each after its own base. */
export const descendantsOf = (type: AbstractClass): readonly AbstractClass[] => subclasses.get(type) ?? [];

/** The nearest mapped class that `type` extends. */
export function mappedBaseOf(type: AbstractClass): AbstractClass | undefined {
  return lineageOf(type).slice(0, -1).findLast(isRecordClass);
}

/** What `type` and its bases declare, leaving out `below` and the bases of that. */
export function membersOf(type: AbstractClass, below?: AbstractClass): Members {
  const lineage = lineageOf(type);
  const merged = noMembers();
  for (const each of below ? lineage.slice(lineage.indexOf(below) + 1) : lineage) {
    const own = members.get(each) ?? noMembers();
    for (const [property, declaration] of own.fields) merged.fields.set(property, declaration);
    merged.uniques.push(...own.uniques);
    merged.searchables.push(...own.searchables);
  }
  return merged;
}
