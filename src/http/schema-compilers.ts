import type { FastifyServerOptions } from 'fastify';
import { createRequire } from 'node:module';

type Builder = (...given: unknown[]) => unknown;

function onFirstUse(name: string): never {
  let build: Builder | undefined;
  const load = (): Builder => {
    const fromFastify = createRequire(createRequire(import.meta.url).resolve('fastify'));
    return (fromFastify(name) as () => Builder)();
  };
  return ((...given: unknown[]) => (build ??= load())(...given)) as never;
}

/**
 * Fastify's own JSON Schema compilers, loaded only if an action asks for one: they are over a hundred files.
 * Not for a server with plugins, since Fastify takes these for custom ones and then treats a route's schema otherwise.
 */
export const lazySchemaCompilers = (): FastifyServerOptions['schemaController'] => ({
  compilersFactory: {
    buildValidator: onFirstUse('@fastify/ajv-compiler'),
    buildSerializer: onFirstUse('@fastify/fast-json-stringify-compiler'),
  },
});
