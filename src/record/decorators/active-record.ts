import type { AbstractClass } from '../../support/types.js';
import { MappingError } from '../errors.js';
import { declareClass, membersOf } from '../mapping/declarations.js';
import type { TableOptions } from '../mapping/options.js';
import { type QueryScope, specChangeOf } from '../query/query.js';
import { toJSON } from '../state/serialize.js';
import { stateOf } from '../state/state-of.js';
import type { PropertyName } from '../types.js';

/** Options of `@ActiveRecord`. */
export interface RecordOptions<T extends object> extends TableOptions {
  /** Conditions on every query of the class, by the name that `unscoped` takes. They run for each query. */
  readonly defaultScopes?: Readonly<Record<string, QueryScope<T>>>;
}

type PropertyDecorator = (prototype: never, property: never) => void;

/** For each property, the decorators that it would have. */
export type FieldMappings<T> = {
  readonly [K in PropertyName<T>]?: PropertyDecorator | readonly PropertyDecorator[];
};

const COLUMN_KINDS = new Set(['key', 'value', 'embedded', 'values']);

/**
 * Maps a class to a table.
 *
 * @example
 * ```ts
 * @ActiveRecord({ table: 'user' }) export class User extends Model { … }
 * ```
 */
export function ActiveRecord<T extends object = never>(
  options: RecordOptions<T> = {},
): <Type extends AbstractClass>(type: Type) => Type {
  return (type, context?: unknown) => {
    if (context !== undefined) {
      throw new MappingError(
        `@ActiveRecord on ${type.name} was compiled as a standard decorator. Set "experimentalDecorators": true in tsconfig.json.`,
      );
    }
    const hasRelations = [...membersOf(type).fields.values()].some(({ kind }) => !COLUMN_KINDS.has(kind));
    const mapped = hasRelations ? withRelationsOnNew(type) : type;
    register(mapped, options);
    return mapped;
  };
}

/**
 * Maps a class that has no decorators.
 *
 * @example
 * defineRecord(Product, { fields: { id: PrimaryKey(), name: [Property('string'), ValidateNonEmpty()] } });
 */
export function defineRecord<T extends object>(
  type: AbstractClass<T>,
  { fields, ...options }: NoInfer<RecordOptions<T> & { readonly fields: FieldMappings<T> }>,
): void {
  decorateFields(type, fields);
  register<T>(type, options);
}

/**
 * Maps the fields of a value object that has no decorators, for `Embedded` to store.
 *
 * @example
 * ```ts
 * class Address { city = ''; }
 * defineEmbedded(Address, { fields: { city: Property('string') } });
 * ```
 */
export function defineEmbedded<T extends object>(
  type: AbstractClass<T>,
  { fields }: NoInfer<{ readonly fields: FieldMappings<T> }>,
): void {
  decorateFields(type, fields);
}

function decorateFields(type: AbstractClass, fields: object): void {
  for (const [property, decorators] of Object.entries(fields)) {
    for (const decorate of [decorators].flat() as PropertyDecorator[])
      decorate(type.prototype as never, property as never);
  }
}

function register<T extends object>(
  type: AbstractClass,
  { defaultScopes = {}, ...options }: RecordOptions<T>,
): void {
  const scopes = Object.entries(defaultScopes).map(([name, scope]) => [name, specChangeOf(scope)] as const);
  declareClass(type, { options, defaultScopes: new Map(scopes) });
  if ('toJSON' in type.prototype) return;
  // Without it, a plain class's hidden columns would be in its JSON.
  Object.defineProperty(type.prototype, 'toJSON', {
    configurable: true,
    writable: true,
    value(this: object) {
      return toJSON(stateOf(this));
    },
  });
}

/**
 * `owner!: Ref<User>` defines an undefined field after any base constructor has run,
 * so only a subclass's constructor can make `new Link().owner` usable.
 */
function withRelationsOnNew<Type extends AbstractClass>(type: Type): Type {
  const Base = type as unknown as new (...args: unknown[]) => object;
  const Mapped = class extends Base {
    constructor(...args: unknown[]) {
      super(...args);
      if (new.target === Mapped) stateOf(this);
    }
  };
  return Object.defineProperties(Mapped, {
    name: { value: type.name },
    length: { value: type.length },
  }) as unknown as Type;
}
