import { afterAll, beforeAll, vi } from 'vitest';
import { type Application, boot } from '../application/boot.js';
import { findRoot, openProject } from '../application/project.js';
import type { ServiceRegistry } from '../container/installer.js';
import type { ServiceToken } from '../container/service-token.js';
import type { Awaitable } from '../support/types.js';
import { TestError } from './errors.js';
import { TestClient } from './test-client.js';
import { TestDatabases } from './test-databases.js';

// The very first run creates the embedded database that later runs copy.
const SET_UP_TIMEOUT_MS = 120_000;

/** Options of `useTestApp`. */
export interface TestAppOptions {
  /** The application's folder. Default: the one that the tests are run in. */
  readonly root?: string;
  /** Registers services after the application's installers, replacing theirs. */
  readonly install?: (services: ServiceRegistry) => Awaitable<void>;
}

/** The application under test. */
export interface TestApp {
  /** A new visitor, with no cookies. */
  client(): TestClient;
  /** A singleton or transient service. */
  resolve<T>(token: ServiceToken<T>): T;
}

/**
 * Boots the application on new, migrated databases before the tests of this file or `describe` block, and
 * removes them afterwards.
 *
 * @example
 * const app = useTestApp();
 *
 * test('the home page greets', async () => {
 *   expect((await app.client().get('/')).text).toContain('Welcome');
 * });
 */
export function useTestApp({ root = process.cwd(), install }: TestAppOptions = {}): TestApp {
  const databases = new TestDatabases();
  let application: Application | undefined;

  beforeAll(async () => {
    // Through vitest, so that the application's classes are the very ones that the tests import.
    const project = await openProject({ root: findRoot(root), mode: 'test', importFile: vi.importActual });
    application = await boot(project, {
      database: await databases.replace(project.config.database),
      install,
    });
  }, SET_UP_TIMEOUT_MS);

  afterAll(async () => {
    try {
      await application?.close();
    } finally {
      application = undefined;
      await databases.remove();
    }
  }, SET_UP_TIMEOUT_MS);

  function running(): Application {
    if (application !== undefined) return application;
    throw new TestError(
      'The application is not running. Call useTestApp() at the top of the file, and use it inside tests.',
    );
  }
  return {
    client: () => new TestClient((request) => running().web.fastify.inject(request)),
    resolve: (token) => running().web.container.resolve(token),
  };
}
