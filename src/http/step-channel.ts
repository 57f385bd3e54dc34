import { channel } from 'node:diagnostics_channel';
import type { FilterPhase } from './actions/filter-context.js';
import type { Route } from './routing/route.js';

/** Something that the dispatcher did for the current request. */
export type Step =
  | { readonly kind: 'route'; readonly route: Route }
  | { readonly kind: 'filter'; readonly name: string; readonly phase: FilterPhase }
  /** The last filter answered the request. */
  | { readonly kind: 'stopped' }
  | { readonly kind: 'arguments'; readonly method: Function; readonly values: readonly unknown[] }
  /** `isExpected` is true for an error that is the client's, or that a `@Rescue` asked for. */
  | { readonly kind: 'error'; readonly error: unknown; readonly isExpected: boolean };

/** Has a symbol for a name, since these messages are for the inspector alone. */
export const stepChannel = channel(Symbol('railkeep steps'));

/** Look at `stepChannel.hasSubscribers` first, so that no step is built for nobody. */
export const publishStep = (step: Step): void => stepChannel.publish(step);
