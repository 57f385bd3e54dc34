import type * as Kysely from 'kysely';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

let loaded: typeof Kysely | undefined;

/** Kysely, whose hundreds of files are an eighth of a boot, and are needed only for a program's own SQL. */
export function loadKysely(): typeof Kysely {
  return (loaded ??= createRequire(import.meta.url)(entryPoint()) as typeof Kysely);
}

/** The copy that `import` gives, where Node can, so that `instanceof` works in a program that imports it too. */
function entryPoint(): string {
  const canRequireModules = Reflect.get(process.features, 'require_module') === true;
  return canRequireModules ? fileURLToPath(import.meta.resolve('kysely')) : 'kysely';
}

/**
 * Kysely's tag for SQL. Each value becomes a parameter.
 *
 * @example await User.findOne(sql`lower(username) = lower(${name})`)
 */
export const sql: Kysely.Sql = new Proxy((() => {}) as never, {
  apply: (_target, _this, given) => Reflect.apply(loadKysely().sql, undefined, given),
  get: (_target, name) => Reflect.get(loadKysely().sql, name),
});
