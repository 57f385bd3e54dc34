import { getOrCreate } from '../support/objects.js';
import { ServiceRegistrationError } from './errors.js';
import { isServiceToken, nameOf, type ServiceToken } from './service-token.js';

const lists = new Map<ServiceToken, symbol>();
const members = new Map<ServiceToken, ServiceToken>();

/**
 * The token for an array of every implementation of `token`: those that installers registered or added, then
 * the application's subclasses of it that have a lifetime decorator.
 *
 * @example
 * ```ts
 * constructor(@Inject(allOf(Notifier)) private readonly notifiers: Notifier[]) {}
 * ```
 */
export function allOf<T>(token: ServiceToken<T>): ServiceToken<T[]> {
  if (!isServiceToken(token)) {
    throw new ServiceRegistrationError(
      `allOf needs a class, a string or a symbol, but got ${String(token)}. If two files import each other, ` +
        'move the token to a file of its own.',
    );
  }
  const list = getOrCreate(lists, token, () => Symbol(`allOf(${nameOf(token)})`));
  members.set(list, token);
  return list;
}

/** The token whose implementations `list` stands for, if it came from `allOf`. */
export const listedBy = (list: ServiceToken): ServiceToken | undefined => members.get(list);
