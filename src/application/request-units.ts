import { AsyncLocalStorage } from 'node:async_hooks';
import type { FastifyInstance } from 'fastify';
import type { DatabaseConfig } from '../database/config.js';
import { connectionConfigs } from '../database/databases.js';
import { unitOfWork } from '../record/unit-of-work.js';

const FROM_PRIMARY = { replicas: false };

/** Runs each request in a unit of work. One that may write never reads from a replica, which can lag. */
export class RequestUnits {
  readonly #mayWrite = new AsyncLocalStorage<true>();

  readonly around = <T>(run: () => Promise<T>): Promise<T> =>
    unitOfWork(() => run(), this.#mayWrite.getStore() ? FROM_PRIMARY : undefined);

  /** Notes the method of each request, where there are replicas for it to matter. */
  watch(fastify: FastifyInstance, config: DatabaseConfig): void {
    if (![...connectionConfigs(config).values()].some(({ replicas }) => replicas?.length)) return;
    fastify.addHook('preHandler', ({ method }, _reply, done) => {
      if (method === 'GET' || method === 'HEAD') done();
      else this.#mayWrite.run(true, done);
    });
  }
}
