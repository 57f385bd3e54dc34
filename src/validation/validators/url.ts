import { InvalidArgumentError } from '../../support/errors.js';
import { validatorDecorator } from '../decorator.js';
import { oneOf } from '../one-of.js';
import type { RuleOptions, ValidatorDecorator } from '../rule.js';

// Encoding a very long international host name takes quadratic time.
const LONGEST_URL = 8000;
// The URL parser drops or rewrites these, so the text that is stored would not be the one it checked.
const REPAIRED = /[\s\p{Cc}\\]/u;
const PROTOCOL = /^[a-z][a-z\d+.-]*$/;
// A browser reads "https:example.com" as a path on the current site, so these need their slashes.
const WITH_HOST = new Set(['http', 'https', 'ftp', 'ws', 'wss']);

function prefixOf(protocol: string): string {
  const name = protocol.toLowerCase().replace(/:(?:\/\/)?$/, '');
  if (!PROTOCOL.test(name)) {
    throw new InvalidArgumentError(
      `@ValidateUrl was given the protocol "${protocol}". Give one like "https".`,
    );
  }
  return WITH_HOST.has(name) ? `${name}://` : `${name}:`;
}

function hasPrefix(text: string, prefix: string): boolean {
  const next = text.charAt(prefix.length);
  if (next === '' || (next === '/' && prefix.endsWith('/'))) return false;
  return text.slice(0, prefix.length).toLowerCase() === prefix;
}

// Not URL.canParse, which in Node 20 refuses a host such as "bücher.example" once its caller is optimised.
const parsesCleanly = (text: string): boolean => !REPAIRED.test(text) && URL.parse(text) !== null;

/**
 * Requires an absolute URL with one of `protocols`: http and https unless given.
 *
 * @example
 * ```ts
 * @ValidateUrl({ protocols: ['https'] }) homepage = '';
 * ```
 */
export function ValidateUrl<T = object>(
  options: RuleOptions<T> & { readonly protocols?: readonly string[] } = {},
): ValidatorDecorator<T> {
  const prefixes = (options.protocols ?? ['http', 'https']).map(prefixOf);
  if (prefixes.length === 0) {
    throw new InvalidArgumentError(
      '@ValidateUrl was given no protocols. List some, or leave the option out.',
    );
  }
  const problem = `must be a valid URL starting with ${oneOf(prefixes)}`;
  const test = (value: unknown): string | undefined => {
    if (typeof value !== 'string') return problem;
    if (value.length > LONGEST_URL) return `must be at most ${LONGEST_URL} characters`;
    return prefixes.some((prefix) => hasPrefix(value, prefix)) && parsesCleanly(value) ? undefined : problem;
  };
  return validatorDecorator({ test, browser: { type: 'url' } }, options);
}
