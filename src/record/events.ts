import type { AbstractClass } from '../support/types.js';
import { runReporting } from './connection.js';
import { Listeners } from './listeners.js';
import { currentUnit } from './unit/ambient.js';

const handlers = new Listeners<{ type: AbstractClass; handle(event: object): unknown }>();

/**
 * Handles every event of a class, or of a subclass. Gives the function that stops it.
 *
 * @example onEvent(OrderPlaced, (event) => sendReceipt(event.orderId))
 */
export function onEvent<Event extends object>(
  type: AbstractClass<Event>,
  handle: (event: Event) => unknown,
): () => void {
  return handlers.add({ type, handle });
}

/**
 * Has an event handled once the current unit of work commits, and never if it rolls back.
 * Outside any unit it is handled now. A handler's error is logged and does not stop the others.
 *
 * @example
 * ```ts
 * await publish(new OrderPlaced(order.id));
 * ```
 */
export async function publish(event: object): Promise<void> {
  const unit = currentUnit();
  if (unit) unit.afterCommit(() => dispatch(event));
  else await dispatch(event);
}

async function dispatch(event: object): Promise<void> {
  for (const handler of handlers.all) {
    if (event instanceof handler.type) {
      await runReporting(`A handler of ${handler.type.name}`, () => handler.handle(event));
    }
  }
}
