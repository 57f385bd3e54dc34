import { onTestFinished } from 'vitest';
import { boot } from '../../src/application/boot.js';
import type { AppDatabaseConfig } from '../../src/application/config/app-config.js';
import type { Mode } from '../../src/application/config/environment.js';
import { openProject } from '../../src/application/project.js';
import { createAppFolder, type Files } from '../support/app-folder.js';
import { testDatabaseConfig } from '../support/database.js';

/** Boots the template application, with `files` added, on a fresh database. It is closed with the test. */
export async function bootWith(files: Files, mode: Mode = 'development', settings: AppDatabaseConfig = {}) {
  const { root } = await createAppFolder(files);
  const logs: any[] = [];
  const logTo = { write: (line: string) => void logs.push(JSON.parse(line)) };
  const database = { ...(await testDatabaseConfig()), ...settings };
  const application = await boot(await openProject({ root, mode }), { database, logTo });
  onTestFinished(() => application.close());
  const { fastify } = application.web;
  return {
    application,
    logs,
    warnings: () => logs.filter(({ level }) => level === 40).map(({ msg }) => msg),
    get: (url: string) => fastify.inject(url),
    post: (url: string, payload: object) => fastify.inject({ method: 'POST', url, payload }),
  };
}
