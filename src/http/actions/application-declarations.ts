import { ConfigError } from '../../support/errors.js';
import type { WebSettings } from '../web-settings.js';
import { Declarations, ownDeclarations, type FilterClass } from './declarations.js';
import { Filter, type ControllerDecorator } from './decorators.js';

/** What the settings say about every controller, as if it were written on a base class of them all. */
export function applicationDeclarations({ filters = [], rescues = [] }: WebSettings): Declarations {
  class Application {}
  // Decorators run from the bottom up.
  for (const entry of [...filters, ...rescues].reverse()) {
    if (typeof entry !== 'function') {
      throw new ConfigError(
        'The settings filters and rescues take filter classes, Filter(...) and Rescue(...).',
      );
    }
    const decorate =
      entry.prototype === undefined ? (entry as ControllerDecorator) : Filter(entry as FilterClass);
    decorate(Application);
  }
  return ownDeclarations(Application) ?? new Declarations();
}
