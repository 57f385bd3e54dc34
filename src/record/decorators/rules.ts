import { ownMembers, type SearchDeclaration } from '../mapping/declarations.js';
import { checkPlacement } from './field-decorator.js';

/** Options of `@ValidateIsUnique`. */
export interface UniqueOptions<Name extends string = string> {
  /** Properties within which the value must be unique, such as an owner. */
  readonly scope?: readonly Name[];
  readonly ignoreCase?: boolean;
  /** A full sentence to show in place of "… is already taken". */
  readonly message?: string;
}

/** Options of `@Searchable`. */
export interface SearchableOptions {
  /** Another name for it in `name:term`, beside the property's own and its friendly name. */
  readonly name?: string;
  /** How text must match a term that has no `*`; `contains` unless given. */
  readonly match?: SearchDeclaration['match'];
}

/**
 * No other row may have this value. It also adds a unique index, so the rule holds when two saves race.
 *
 * @example
 * ```ts
 * @Property('string') @ValidateIsUnique({ scope: ['owner'], ignoreCase: true }) name!: string;
 * ```
 */
export function ValidateIsUnique<const Name extends string = never>({
  scope = [],
  ignoreCase = false,
  message,
}: UniqueOptions<Name> = {}): (prototype: object & NoInfer<Record<Name, unknown>>, property: string) => void {
  return (prototype, property) => {
    checkPlacement(prototype, property);
    ownMembers(prototype).uniques.push({ property, scope, ignoreCase, message });
  };
}

/**
 * Lets `search` look at a property. On a relation or an embedded value, at that class's searchable ones.
 *
 * @example
 * ```ts
 * @Property('string') @Searchable({ match: 'startsWith' }) code!: string;
 * ```
 */
export function Searchable({ name, match = 'contains' }: SearchableOptions = {}): (
  prototype: object,
  property: string,
) => void {
  return (prototype, property) => {
    checkPlacement(prototype, property);
    ownMembers(prototype).searchables.push({ property, name, match });
  };
}
