import { PerRequest } from '../container/decorators.js';
import { Filter, type ControllerDecorator } from '../http/actions/decorators.js';
import { defineParameter } from '../http/actions/define-parameter.js';
import type { ActionFilter, FilterContext } from '../http/actions/filter-context.js';
import { ControllerDefinitionError } from '../http/errors.js';
import { scopeOf } from '../http/exchange.js';
import { isBackground, isFragment, wantsJson } from '../http/request-traits.js';
import type { ActionResult } from '../http/results/action-result.js';
import { localTarget } from '../http/security/redirect-target.js';
import { Auth, RETURN_COOKIE } from './auth.js';
import { UnauthorizedError } from './errors.js';

const RETURN_SECONDS = 60 * 60;
// Escaping can treble it, and it must fit a cookie.
const LONGEST_RETURN_PATH = 1300;

/**
 * Sends visitors to the login page, and remembers where they were going. A JSON client gets 401.
 *
 * @example
 * ```ts
 * @Filter(RequireLogin)
 * ```
 */
@PerRequest()
export class RequireLogin implements ActionFilter {
  readonly #auth: Auth;

  constructor(auth: Auth) {
    this.#auth = auth;
  }

  async perform(context: FilterContext): Promise<ActionResult | undefined> {
    return (await this.#auth.user()) === null ? toLogin(context, this.#auth) : undefined;
  }
}

@PerRequest()
class RoleFilter implements ActionFilter<{ roles: string[] }> {
  readonly #auth: Auth;

  constructor(auth: Auth) {
    this.#auth = auth;
  }

  async perform(context: FilterContext<{ roles: string[] }>): Promise<ActionResult | boolean> {
    if ((await this.#auth.user()) === null) return toLogin(context, this.#auth);
    return (await this.#auth.roles()).some((role) => context.options.roles.includes(role));
  }
}

/**
 * Lets in only users who have one of the roles. Other users get 403, and visitors the login page.
 *
 * @example
 * ```ts
 * @RequireRole('admin', 'editor')
 * ```
 */
export function RequireRole(...roles: [string, ...string[]]): ControllerDecorator {
  if (roles.length === 0 || roles.some((role) => typeof role !== 'string')) {
    throw new ControllerDefinitionError(
      "@RequireRole needs the names of roles, as in @RequireRole('admin').",
    );
  }
  return Filter(RoleFilter, { with: { roles } });
}

/**
 * Gives an action the user who is logged in. With nobody logged in it is a 401, or null if not `required`.
 *
 * @example
 * ```ts
 * index(@CurrentUser() user: User) {}
 * ```
 */
export function CurrentUser({ required = true }: { readonly required?: boolean } = {}): ParameterDecorator {
  return defineParameter(() => (context) => {
    const auth = scopeOf(context).resolve(Auth);
    return required ? auth.requireUser() : auth.user();
  });
}

function toLogin(context: FilterContext<object>, auth: Auth): ActionResult {
  const { request, response } = context;
  if (wantsJson(request)) throw new UnauthorizedError();
  // A form's target or a fragment is no page to come back to, but the page that held it is.
  const isPage = request.method === 'GET' && !isFragment(request);
  const path = localTarget(request, isPage ? request.url : request.headers.referer);
  if (path !== undefined && path.length <= LONGEST_RETURN_PATH && !isBackground(request)) {
    response.setCookie(RETURN_COOKIE, path, { maxAge: RETURN_SECONDS });
  }
  const external = URL.parse(auth.loginPath) !== null;
  if (external || request.headers['hx-request'] === undefined)
    return context.redirect(auth.loginPath, { external });
  // htmx would follow a redirect itself, and put the login page inside the old one.
  response.header('hx-redirect', context.urlFor(auth.loginPath));
  return context.empty();
}
