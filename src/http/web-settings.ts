import type { FastifyInstance } from 'fastify';
import type { LocaleSettings } from '../i18n/locales.js';
import { ConfigError } from '../support/errors.js';
import { suggest } from '../support/suggest.js';
import type { FilterClass } from './actions/declarations.js';
import type { ControllerDecorator } from './actions/decorators.js';
import type { RailkeepPackage } from './packages.js';

/** How the web server behaves. Every setting has a default. */
export interface WebSettings extends LocaleSettings {
  /** The path that the whole application is under, such as `/shop`. */
  readonly basePath?: string | undefined;
  /** The site's address, such as `https://example.com`, for whole URLs. APP_ORIGIN unless given. */
  readonly origin?: string | undefined;
  /** Filters for every action: a class, or `Filter(Type, options)`. */
  readonly filters?: readonly (FilterClass | ControllerDecorator)[];
  /** `Rescue(...)` rules for the errors that no controller's rule takes. */
  readonly rescues?: readonly ControllerDecorator[];
  /** Controllers, services and views from other packages. */
  readonly packages?: readonly RailkeepPackage[];
  /** Is given the Fastify instance before Railkeep adds its routes, to register plugins and hooks. */
  readonly fastify?: (fastify: FastifyInstance) => unknown;
  readonly session?: {
    /** Where sessions are kept. `cookie` unless given. */
    readonly store?: 'cookie' | 'database';
    /** `railkeep_session` unless given. On HTTPS it gets the prefix `__Host-`. */
    readonly cookieName?: string;
    /** How long a session lasts after its last change. 30 days unless given. */
    readonly maxAgeSeconds?: number;
  };
  readonly limits?: {
    /** The most bytes in a request's body. 1 MiB unless given. */
    readonly bodyBytes?: number;
    /** The most fields in a form, or values in a JSON body. 10,000 unless given. */
    readonly fields?: number;
    /** The deepest nesting in a body. 32 unless given. */
    readonly depth?: number;
    /** The most bytes in one uploaded file, which `bodyBytes` does not count. 25 MiB unless given. */
    readonly fileBytes?: number;
    /** The most uploaded files in a request. 20 unless given. */
    readonly files?: number;
    /** The most requests at work in one process; more get 503 at once. 1,000 unless given. */
    readonly concurrentRequests?: number;
  };
  readonly timeouts?: {
    /** For a request's filters, action and view, except in development. 30,000 unless given. */
    readonly actionMs?: number;
    /** For a client to send its headers. 20,000 unless given. */
    readonly headersMs?: number;
    /** For a client to send the whole request, uploads too. 300,000 unless given. */
    readonly receiveMs?: number;
    /** For a connection on which nothing moves. 75,000 unless given; it must be above `actionMs`. */
    readonly idleMs?: number;
  };
  /** Headers for every response. They replace the security headers of the same name; `false` removes one. */
  readonly headers?: Readonly<Record<string, string | false>>;
  /** The proxies whose `X-Forwarded-*` headers are believed: addresses, ranges, or `true` for any. */
  readonly trustProxy?: boolean | string | string[];
}

export type SessionSettings = Required<Omit<NonNullable<WebSettings['session']>, 'store'>>;
export type Limits = Required<NonNullable<WebSettings['limits']>>;
export type Timeouts = Required<NonNullable<WebSettings['timeouts']>>;

export interface ResolvedSettings extends Required<Pick<WebSettings, 'headers' | 'trustProxy'>> {
  readonly basePath: string;
  readonly origin: string | undefined;
  readonly session: SessionSettings;
  readonly limits: Limits;
  readonly timeouts: Timeouts;
}

const DEFAULT_SESSION: SessionSettings = { cookieName: 'railkeep_session', maxAgeSeconds: 30 * 24 * 60 * 60 };
const DEFAULT_LIMITS: Limits = {
  bodyBytes: 1024 * 1024,
  fields: 10_000,
  depth: 32,
  fileBytes: 25 * 1024 * 1024,
  files: 20,
  concurrentRequests: 1000,
};
// A proxy must be the first to close an idle connection, and most do so after 60 seconds.
const DEFAULT_TIMEOUTS: Timeouts = {
  actionMs: 30_000,
  headersMs: 20_000,
  receiveMs: 300_000,
  idleMs: 75_000,
};
const LONGEST_TIMER_MS = 2_000_000_000;

/** Fills in the defaults, and refuses what cannot work. */
export function resolveSettings(settings: WebSettings = {}): ResolvedSettings {
  const { store = 'cookie', ...session } = settings.session ?? {};
  if (store !== 'cookie' && store !== 'database') {
    throw new ConfigError(
      `The setting session.store must be "cookie" or "database", not ${JSON.stringify(store)}.`,
    );
  }
  return {
    basePath: basePathFrom(settings.basePath),
    origin: originFrom(settings.origin),
    session: withDefaults('session', DEFAULT_SESSION, session),
    limits: withDefaults('limits', DEFAULT_LIMITS, settings.limits),
    timeouts: timeoutsFrom(settings.timeouts),
    headers: settings.headers ?? {},
    trustProxy: settings.trustProxy ?? false,
  };
}

function timeoutsFrom(given: WebSettings['timeouts']): Timeouts {
  const timeouts = withDefaults('timeouts', DEFAULT_TIMEOUTS, given);
  const { actionMs, headersMs, receiveMs, idleMs } = timeouts;
  if (Math.max(...Object.values(timeouts)) > LONGEST_TIMER_MS)
    throw new ConfigError(`No setting in timeouts can be above ${LONGEST_TIMER_MS}.`);
  if (idleMs <= actionMs) {
    throw new ConfigError(
      `The setting timeouts.idleMs (${idleMs}) must be above timeouts.actionMs (${actionMs}), or a slow ` +
        'action would lose its connection and still commit.',
    );
  }
  return { ...timeouts, headersMs: Math.min(headersMs, receiveMs) };
}

function basePathFrom(given = ''): string {
  const path = `/${given.trim().replace(/^\//, '')}`.replace(/\/$/, '');
  if (/^(?:\/[\w~-][\w.~-]*)*$/.test(path)) return path;
  throw new ConfigError(`The setting basePath must be a path such as "/shop", not ${JSON.stringify(given)}.`);
}

function originFrom(given = ''): string | undefined {
  if (given.trim() === '') return undefined;
  const url = URL.parse(given) ?? undefined;
  if (url !== undefined && /^https?:$/.test(url.protocol) && url.href === `${url.origin}/`) return url.origin;
  throw new ConfigError(
    'The setting origin must be a scheme and a host, such as "https://example.com". A path goes in basePath.',
  );
}

function withDefaults<T extends object>(group: string, defaults: T, given: Partial<T> = {}): T {
  const entries = Object.entries(given).filter(([, value]) => value !== undefined);
  for (const [name, value] of entries) {
    if (!Object.hasOwn(defaults, name)) {
      throw new ConfigError(`There is no setting ${group}.${name}.${suggest(name, Object.keys(defaults))}`);
    }
    const isName = typeof defaults[name as keyof T] === 'string';
    if (isName ? isCookieName(value) : isCount(value)) continue;
    const wanted = isName ? 'letters, digits, "_" and "-"' : 'a whole number above 0';
    throw new ConfigError(`The setting ${group}.${name} must be ${wanted}, not ${JSON.stringify(value)}.`);
  }
  return { ...defaults, ...Object.fromEntries(entries) };
}

const isCookieName = (value: unknown): boolean => typeof value === 'string' && /^[a-z\d][\w-]*$/i.test(value);

const isCount = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) > 0;
