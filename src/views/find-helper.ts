import { HelperUnavailableError } from './errors.js';
import type { Page, PageContext } from './page.js';

/** The helper of a name: the controller's, else the application's, else a built-in one. */
export function findHelper<Context extends PageContext>(
  page: Page<Context>,
  name: string,
  data: Record<string, unknown>,
): unknown {
  const type = page.helpers?.get(name) ?? page.setup.helpers.get(name);
  if (type !== undefined) return page.scope.resolve(type);
  const factory = page.builtIns[name];
  return factory === undefined ? unavailable(name) : factory({ data, context: page.context });
}

/** Fails when it is used, and not before: the template may only have a variable of the same name. */
function unavailable(name: string): unknown {
  const refuse = (): never => {
    throw new HelperUnavailableError(
      `The helper "${name}" is not available here. A controller's helper needs @Helper on this controller ` +
        'too, and mail has no helper that needs a request.',
    );
  };
  return new Proxy(refuse, { get: refuse });
}
