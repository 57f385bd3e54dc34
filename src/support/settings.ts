import { ConfigError } from './errors.js';
import { suggest } from './suggest.js';

/** Refuses a misspelt name in one group of settings. */
export function refuseUnknownSettings(group: string, given: object, known: readonly string[]): void {
  const unknown = Object.keys(given).find((name) => !known.includes(name));
  if (unknown !== undefined) throw new ConfigError(`There is no setting ${group}.${unknown}.${suggest(unknown, known)}`);
}
