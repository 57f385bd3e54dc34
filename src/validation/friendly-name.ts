import { currentCatalog, translated } from '../i18n/current-catalog.js';
import { humanize } from '../support/naming.js';
import { lineageOf } from '../support/objects.js';
import type { AbstractClass } from '../support/types.js';
import { classOf } from './class-of.js';
import { assertInstanceMember, declarationsOf, declareOn } from './declarations.js';
import type { ValidatorDecorator } from './rule.js';

/**
 * Names a property in messages and labels. Its errors are still found under the property's own name.
 *
 * @example
 * ```ts
 * @FriendlyName('Web address') url!: string;
 * ```
 */
export function FriendlyName(name: string): ValidatorDecorator {
  return (prototype, property) => {
    assertInstanceMember(prototype, property);
    declareOn(prototype).friendlyNames.set(property, name);
  };
}

/** A property's name in the request's language: by a key such as `Link.title`, else by its English name. */
function translatedName(type: AbstractClass, property: string, english: string): string | undefined {
  const catalog = currentCatalog();
  if (catalog === undefined) return undefined;
  const own = lineageOf(type).map(({ name }) => catalog.find(`${name}.${property}`));
  return own.findLast((name) => name !== undefined) ?? catalog.find(english);
}

/** What people call a property: its translation, else its `@FriendlyName`, else its name in words. */
export function friendlyNameOf(type: AbstractClass, property: string): string {
  const english = declarationsOf(type).friendlyNames.get(property) ?? humanize(property);
  return translatedName(type, property, english) ?? english;
}

/** A property's name for the middle of a sentence. A declared or translated name keeps its capitals. */
export function mentionOf(target: object, property: string): string {
  const type = classOf(target);
  const declared = declarationsOf(type).friendlyNames.get(property);
  const english = declared ?? humanize(property);
  return translatedName(type, property, english) ?? declared ?? english.toLowerCase();
}

/** The full message for a problem such as "is required". A translation may put `{name}` where it needs to. */
export function messageFor(target: object, property: string, problem: string): string {
  const name = friendlyNameOf(classOf(target), property);
  const text = translated(problem);
  return text !== problem && text.includes('{name}') ? text.replace('{name}', () => name) : `${name} ${text}`;
}

/** A full sentence that a rule was given, in the request's language. */
export const ownMessage = (message: string | undefined): string | undefined => message && translated(message);
