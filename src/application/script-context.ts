import type { ServiceToken } from '../container/service-token.js';

/**
 * What the default export of a script or of seed.ts is called with.
 *
 * @example
 * export default async function ({ args, resolve }: ScriptContext) {
 *   await resolve(Importer).importFile(args[0]);
 * }
 */
export interface ScriptContext {
  /** What followed the file's name on the command line. */
  readonly args: readonly string[];
  /** Gives a service. The whole script counts as one request. */
  readonly resolve: <T>(token: ServiceToken<T>) => T;
}
