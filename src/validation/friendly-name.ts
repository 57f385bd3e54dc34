import { humanize } from '../support/naming.js';
import type { AbstractClass } from '../support/types.js';
import { classOf } from './class-of.js';
import { assertInstanceMember, declarationsOf, declareOn } from './declarations.js';
import type { ValidatorDecorator } from './rule.js';

/**
 * Names a property in messages and labels. Its errors are still found under the property's own name.
 *
 * @example `@FriendlyName('Web address') url!: string;`
 */
export function FriendlyName(name: string): ValidatorDecorator {
  return (prototype, property) => {
    assertInstanceMember(prototype, property);
    declareOn(prototype).friendlyNames.set(property, name);
  };
}

/** What people call a property: its `@FriendlyName`, else its name in words. */
export function friendlyNameOf(type: AbstractClass, property: string): string {
  return declarationsOf(type).friendlyNames.get(property) ?? humanize(property);
}

/** A property's name for the middle of a sentence. A declared name keeps its capitals. */
export function mentionOf(target: object, property: string): string {
  return declarationsOf(classOf(target)).friendlyNames.get(property) ?? humanize(property).toLowerCase();
}

/** The full message for a problem such as "is required". */
export function messageFor(target: object, property: string, problem: string): string {
  return `${friendlyNameOf(classOf(target), property)} ${problem}`;
}
