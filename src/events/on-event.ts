import { getOrCreate, lineageOf } from '../support/objects.js';
import type { AbstractClass } from '../support/types.js';
import { EventHandlerError } from './errors.js';

/** A method that handles events of one class. */
export interface Subscription {
  readonly type: AbstractClass;
  readonly method: string | symbol;
  readonly event: AbstractClass;
}

const declared = new WeakMap<object, Omit<Subscription, 'type'>[]>();

/**
 * Has a method called with each published event of a class, after the commit. Its class comes from the container.
 *
 * @example
 * ```ts
 * @PerRequest()
 * export class Receipts {
 *   constructor(private readonly mailer: Mailer) {}
 *
 *   @OnEvent(OrderPlaced)
 *   async send(event: OrderPlaced) {}
 * }
 * ```
 */
export function OnEvent<Event extends object>(
  event: AbstractClass<Event>,
): <Method extends (event: Event) => unknown>(
  prototype: object,
  method: string | symbol,
  descriptor: TypedPropertyDescriptor<Method>,
) => void {
  return (prototype, method) => {
    if (typeof prototype === 'function') {
      throw new EventHandlerError(
        `@OnEvent on ${prototype.name}.${String(method)} needs a method that is not static.`,
      );
    }
    if (typeof event !== 'function') {
      throw new EventHandlerError(
        `@OnEvent on ${prototype.constructor.name}.${String(method)} was not given a class. If two files import ` +
          'each other, move the event to a file of its own.',
      );
    }
    getOrCreate(declared, prototype.constructor, (): Omit<Subscription, 'type'>[] => []).push({
      method,
      event,
    });
  };
}

/** The handlers among `classes`. A class that another one extends is a base, and handles nothing itself. */
export function subscriptionsOf(classes: readonly AbstractClass[]): Subscription[] {
  const bases = new Set(classes.flatMap((type) => lineageOf(type).slice(0, -1)));
  return [...new Set(classes)]
    .filter((type) => !bases.has(type))
    .flatMap((type) => {
      const all = lineageOf(type).flatMap((each) => declared.get(each) ?? []);
      // An override that repeats the decorator is still one handler.
      const distinct = all.filter(
        (each, index) =>
          index === all.findIndex(({ method, event }) => method === each.method && event === each.event),
      );
      return distinct.map((each) => ({ type, ...each }));
    });
}
