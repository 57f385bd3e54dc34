import type { Container } from '../container/container.js';
import { describePath } from '../container/service-token.js';
import { onEvent } from '../record/events.js';
import { unitOfWork } from '../record/unit-of-work.js';
import { EventHandlerError } from './errors.js';
import type { Subscription } from './on-event.js';

/** Starts the handlers, and gives the function that stops them. */
export function subscribe(subscriptions: readonly Subscription[], container: Container): () => void {
  for (const { type } of subscriptions) {
    const path = container.pathToSupplied(type);
    if (path === undefined) continue;
    throw new EventHandlerError(
      `${type.name} handles events, which belong to no request, but it needs one (${describePath(path)}). ` +
        'Put what it needs in the event.',
    );
  }
  const stops = subscriptions.map((each) => onEvent(each.event, (event) => handle(each, event, container)));
  return () => stops.forEach((stop) => stop());
}

/** Each call is as a request of its own: it has a scope and a unit of work. */
async function handle({ type, method }: Subscription, event: object, container: Container): Promise<void> {
  const scope = container.createScope();
  try {
    // A replica may not yet have what the event is about.
    await unitOfWork(
      () => {
        const handler = scope.resolve(type);
        return Reflect.apply(Reflect.get(handler, method), handler, [event]);
      },
      { replicas: false },
    );
  } finally {
    await scope.dispose();
  }
}
