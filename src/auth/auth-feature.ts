import type { ServiceRegistry } from '../container/installer.js';
import { scopeOf } from '../http/exchange.js';
import { RequestContext } from '../http/request-context.js';
import type { WebServerOptions } from '../http/web-server-options.js';
import { mappingOf } from '../record/mapping/registry.js';
import type { AuthConfig } from './auth-config.js';
import { Auth } from './auth.js';
import type { DatabaseSessions } from './database-sessions.js';
import { SignedTokens } from './signed-tokens.js';

/** What authentication adds to a web server. */
export interface AuthFeature {
  readonly helpers: WebServerOptions['helpers'];
  install(services: ServiceRegistry): void;
}

const HELPERS: WebServerOptions['helpers'] = {
  currentUser: ({ context }) => scopeOf(context).resolve(Auth).user(),
  async hasRole({ context }) {
    const held = await scopeOf(context).resolve(Auth).roles();
    return (...roles: string[]) => roles.some((role) => held.includes(role));
  },
};

export function authFeature(
  config: AuthConfig | undefined,
  secrets: readonly string[],
  sessions: DatabaseSessions | undefined,
): AuthFeature {
  // A class that is not a record is refused now, and not at the first login.
  if (config !== undefined) mappingOf(config.user);
  return {
    helpers: config && HELPERS,
    install(services) {
      services.register(SignedTokens, { useValue: new SignedTokens(secrets) });
      if (config === undefined) return;
      const useFactory = (context: RequestContext): Auth => new Auth(context, config, sessions);
      services.register(Auth, { useFactory, inject: [RequestContext] });
    },
  };
}
