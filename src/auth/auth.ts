import { explainMissing } from '../container/check-graph.js';
import type { RequestContext } from '../http/request-context.js';
import { localTarget } from '../http/security/redirect-target.js';
import { repository } from '../record/repository.js';
import { publicKey, storedKey } from '../record/state/keys.js';
import { stateOf } from '../record/state/state-of.js';
import { ConfigError, InvalidArgumentError } from '../support/errors.js';
import type { AuthConfig } from './auth-config.js';
import type { DatabaseSessions } from './database-sessions.js';
import { UnauthorizedError } from './errors.js';
import { USER_KEY } from './user-key.js';

/** Holds the page to go back to. Kept out of the session, so that a crawler's visits make no rows. */
export const RETURN_COOKIE = 'railkeep_return';

/**
 * Who is logged in, for one request. It needs `auth: { user: User }` in the configuration.
 *
 * @example
 * constructor(private readonly auth: Auth<User>) { super(); }
 * // In an action, once the password is verified:
 * this.auth.login(user);
 * return this.redirect(this.auth.returnPath('/links'));
 */
export class Auth<User extends object = object> {
  readonly #context: RequestContext;
  readonly #config: AuthConfig<User>;
  readonly #sessions: DatabaseSessions | undefined;
  #known: { id: unknown; user: Promise<User | null> } | undefined;

  /** @internal */
  constructor(context: RequestContext, config: AuthConfig<User>, sessions: DatabaseSessions | undefined) {
    this.#context = context;
    this.#config = config;
    this.#sessions = sessions;
  }

  /** Where visitors are sent to log in. */
  get loginPath(): string {
    return this.#config.loginPath ?? '/login';
  }

  /** The user who is logged in, read at most once in a request. Null for a visitor, or a user since deleted. */
  async user(): Promise<User | null> {
    const id: unknown = this.#context.session.get(USER_KEY) ?? null;
    if (id === null) return null;
    if (this.#known === undefined || this.#known.id !== id)
      this.#known = { id, user: repository(this.#config.user).tryFind(id as string) };
    return this.#known.user;
  }

  /** Like `user`, but ends the request with 401 when nobody is logged in. */
  async requireUser(): Promise<User> {
    const user = await this.user();
    if (user === null) throw new UnauthorizedError();
    return user;
  }

  /** The roles of the user who is logged in; none for a visitor. */
  async roles(): Promise<string[]> {
    const user = await this.user();
    return user === null ? [] : [...(await (this.#config.roles ?? ownRoles)(user))];
  }

  /** Logs a user in, under a new session identity. What another user left in the session is dropped. */
  login(user: User): void {
    const { session } = this.#context;
    const id = this.#idOf(user);
    if ((session.get(USER_KEY) ?? id) !== id) session.destroy();
    session.renew();
    session.set(USER_KEY, id);
    this.#known = { id, user: Promise.resolve(user) };
  }

  /** Destroys the session. */
  logout(): void {
    this.#context.session.destroy();
  }

  /** Ends every session of a user, this one too if it is theirs. It needs database sessions. */
  async logoutEverywhere(user: User): Promise<void> {
    if (this.#sessions === undefined) {
      throw new ConfigError("A session in a cookie cannot be revoked. Set session: { store: 'database' }.");
    }
    const id = this.#idOf(user);
    await this.#sessions.deleteAllOf(id);
    if (this.#context.session.get(USER_KEY) === id) this.logout();
  }

  /** The page that `RequireLogin` turned the visitor away from, else `fallback`. It is then forgotten. */
  returnPath(fallback = '/'): string {
    const { request, response } = this.#context;
    const remembered = request.cookies[RETURN_COOKIE];
    if (remembered !== undefined) response.clearCookie(RETURN_COOKIE);
    return localTarget(request, remembered) ?? fallback;
  }

  #idOf(user: User): string | number {
    const type = this.#config.user;
    const state = user instanceof type ? stateOf(user) : undefined;
    const id = state && !state.isNew ? publicKey(state.mapping, storedKey(state)) : undefined;
    if (typeof id === 'string' || typeof id === 'number') return id;
    if (typeof id === 'bigint') return String(id);
    throw new InvalidArgumentError(
      `Only a ${type.name} that has been saved, and has a key of one column, can log in.`,
    );
  }
}

explainMissing(Auth, 'Add "auth: { user: User }" to app.config.ts, naming the class of those who log in.');

async function ownRoles(user: object): Promise<string[]> {
  const { roles, role } = user as { roles?: PromiseLike<unknown>; role?: string };
  const held: unknown = await (roles ?? role ?? []);
  const names = held instanceof Set ? [...held] : [held].flat();
  if (('roles' in user || 'role' in user) && names.every((name) => typeof name === 'string')) return names;
  throw new ConfigError(
    `${user.constructor.name} has no "role" or "roles" property that holds text. ` +
      'Say where the roles are, as in auth: { roles: (user) => [...] }.',
  );
}
