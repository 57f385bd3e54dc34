import { ConfigError } from '../support/errors.js';
import { suggest } from '../support/suggest.js';

/** How the web server behaves. Every setting has a default. */
export interface WebSettings {
  readonly session?: {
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
  };
  /** Headers for every response. They replace the security headers of the same name; `false` removes one. */
  readonly headers?: Readonly<Record<string, string | false>>;
  /** The proxies whose `X-Forwarded-*` headers are believed: addresses, ranges, or `true` for any. */
  readonly trustProxy?: boolean | string | string[];
}

export type SessionSettings = Required<NonNullable<WebSettings['session']>>;
export type Limits = Required<NonNullable<WebSettings['limits']>>;

export interface ResolvedSettings extends Required<WebSettings> {
  readonly session: SessionSettings;
  readonly limits: Limits;
}

const DEFAULT_SESSION: SessionSettings = { cookieName: 'railkeep_session', maxAgeSeconds: 30 * 24 * 60 * 60 };
const DEFAULT_LIMITS: Limits = { bodyBytes: 1024 * 1024, fields: 10_000, depth: 32 };

/** Fills in the defaults, and refuses what cannot work. */
export function resolveSettings(settings: WebSettings = {}): ResolvedSettings {
  return {
    session: withDefaults('session', DEFAULT_SESSION, settings.session),
    limits: withDefaults('limits', DEFAULT_LIMITS, settings.limits),
    headers: settings.headers ?? {},
    trustProxy: settings.trustProxy ?? false,
  };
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
