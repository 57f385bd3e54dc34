import { afterAll, beforeAll, beforeEach, vi } from 'vitest';
import { type Application, boot } from '../application/boot.js';
import { findRoot, openProject } from '../application/project.js';
import type { ServiceRegistry } from '../container/installer.js';
import type { ServiceToken } from '../container/service-token.js';
import type { MailMessage } from '../mail/message.js';
import { Outbox } from '../mail/outbox.js';
import { activeConnection } from '../record/connection.js';
import type { Awaitable } from '../support/types.js';
import { resolveSettings } from '../http/web-settings.js';
import { componentStage, renderComponent } from './component-stage.js';
import { TestError } from './errors.js';
import { readContents, restoreContents } from './table-contents.js';
import { TestClient } from './test-client.js';
import { TestDatabases } from './test-databases.js';
import type { TestPage } from './test-page.js';

// The very first run creates the embedded database that later runs copy.
const SET_UP_TIMEOUT_MS = 120_000;

/** Options of `useTestApp`. */
export interface TestAppOptions {
  /** The application's folder. Default: the one that the tests are run in. */
  readonly root?: string;
  /** Registers services after the application's installers, replacing theirs. */
  readonly install?: (services: ServiceRegistry) => Awaitable<void>;
  /** `false` lets each test see what the ones before it stored and mailed. */
  readonly rollback?: boolean;
}

/** Options of `app.component`. */
export interface ComponentOptions {
  /** The text or safe HTML of each section; the body is `body`. */
  readonly sections?: Readonly<Record<string, unknown>>;
  /** The visitor who sees it, such as one who has logged in. */
  readonly client?: TestClient;
}

/** The application under test. */
export interface TestApp {
  /** A new visitor, with no cookies. */
  client(): TestClient;
  /** A singleton or transient service. */
  resolve<T>(token: ServiceToken<T>): T;
  /** The mail that this test has sent, oldest first. */
  readonly mail: readonly MailMessage[];
  /** Renders one component, with no page around it. */
  component(name: string, parameters?: object, options?: ComponentOptions): Promise<TestPage>;
}

/**
 * Boots the application on new, migrated databases before the tests of this file or `describe` block, and
 * removes them afterwards. What a test stores is undone when it ends.
 *
 * @example
 * const app = useTestApp();
 *
 * test('the home page greets', async () => {
 *   expect((await app.client().get('/')).text).toContain('Welcome');
 * });
 */
export function useTestApp({ root = process.cwd(), install, rollback = true }: TestAppOptions = {}): TestApp {
  const databases = new TestDatabases();
  let application: Application | undefined;

  beforeAll(async () => {
    // Through vitest, so that the application's classes are the very ones that the tests import.
    const project = await openProject({ root: findRoot(root), mode: 'test', importFile: vi.importActual });
    const config = { ...project.config, packages: [...(project.config.packages ?? []), componentStage] };
    application = await boot(
      { ...project, config },
      {
        database: await databases.replace(project.config.database),
        install,
      },
    );
  }, SET_UP_TIMEOUT_MS);

  beforeEach(async ({ task }) => {
    if (!rollback) return undefined;
    if (task.concurrent) {
      throw new TestError('Concurrent tests would undo one another. Pass { rollback: false } to useTestApp.');
    }
    outbox().clear();
    const { databases: open } = activeConnection();
    const all = open.names.map((name) => open.primary(name));
    const contents = await Promise.all(all.map(readContents));
    return () => Promise.all(all.map((database, at) => restoreContents(database, contents[at]!)));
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
  const outbox = (): Outbox => running().web.container.resolve(Outbox);
  const client = (): TestClient => new TestClient((request) => running().web.fastify.inject(request));

  return {
    client,
    get mail() {
      return outbox().messages;
    },
    component(name, parameters = {}, options = {}) {
      const { basePath } = resolveSettings(running().project.config);
      return renderComponent(options.client ?? client(), basePath, {
        name,
        parameters,
        sections: options.sections,
      });
    },
    resolve: (token) => running().web.container.resolve(token),
  };
}
