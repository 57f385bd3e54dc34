// The process that runs the application for `railkeep dev`. It is started ahead of need, so that by the time
// of an edit Railkeep has been loaded, and only the application's own code has not.
import { once } from 'node:events';
import { boot } from '../../application/boot.js';
import { databaseConfig, embeddedDatabases } from '../../application/databases.js';
import { modelsAmong } from '../../application/discover.js';
import { listen } from '../../application/listen.js';
import { joinSharedDatabases } from '../../application/shared-database/join-shared-databases.js';
import '../../index.js';
import { addInspector } from '../../inspector/add-inspector.js';
import { enterProject } from '../enter-project.js';
import { describeError } from '../output.js';
import { hostRefusal } from './hosts.js';
import { addReloadScript } from './live-reload.js';
import type { FromWorker, ToWorker } from './messages.js';

const STOP_TIMEOUT_MS = 500;

const tell = (message: FromWorker): void => void process.send!(message, () => {});

async function ask<Type extends ToWorker['type']>(message: FromWorker): Promise<ToWorker & { type: Type }> {
  tell(message);
  return (await once(process, 'message'))[0];
}

let stop = async (): Promise<unknown> => undefined;
// The development server stops this process by disconnecting, as it also does if it is killed.
process.on('disconnect', () => void stop().finally(() => process.exit()));
process.on('SIGINT', () => {});

const { allowedHosts } = await ask<'boot'>({ type: 'loaded' });
try {
  const project = await enterProject({ mode: 'development' });
  const databases = embeddedDatabases(databaseConfig(project));
  await ask<'databasesOpen'>({ type: 'configured', source: project.source, databases });
  joinSharedDatabases();
  const application = await boot(project);
  const { fastify } = application.web;
  fastify.addHook('onRequest', (request, reply, done) => {
    const refusal = hostRefusal(request.raw, allowedHosts);
    if (refusal === undefined) done();
    else void reply.code(403).send(refusal);
  });
  addInspector(fastify, project.root, modelsAmong(application.classes));
  addReloadScript(fastify);
  const server = await listen(application, { host: '127.0.0.1', port: 0 });
  stop = () => server.stop(STOP_TIMEOUT_MS);
  tell({ type: 'listening', port: server.port });
} catch (error) {
  tell({ type: 'failed', message: describeError(error, process.cwd()) });
}
