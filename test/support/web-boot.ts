import { createSchema, dropSchema } from 'railkeep';
import { onTestFinished } from 'vitest';
import { boot } from '../../src/application/boot.js';
import type { AppConfig } from '../../src/application/config/app-config.js';
import { checkConfig } from '../../src/application/config/check-config.js';
import type { Mode } from '../../src/application/config/environment.js';
import { modelsAmong } from '../../src/application/discover.js';
import type { AbstractClass } from '../../src/support/types.js';
import { AppFolder, type Files } from './app-folder.js';
import { temporaryFolder, testDatabaseConfig } from './database.js';
import { Visitor } from './web-visitor.js';
import { TestTokenController } from './web.js';

export interface BootedOptions {
  config?: AppConfig;
  classes?: AbstractClass[];
  files?: Files;
  mode?: Mode;
}

let database: ReturnType<typeof testDatabaseConfig> | undefined;

/** Boots a whole application, as the command does, on the test file's database. Close it when done. */
export async function bootApp({ config = {}, classes = [], files = {}, mode = 'test' }: BootedOptions) {
  const folder = new AppFolder(await temporaryFolder());
  folder.write(files);
  const logs: any[] = [];
  const app = await boot(
    {
      root: folder.root,
      mode,
      config: checkConfig(config),
      source: 'src',
      files: { modules: ['src/app.ts'], migrations: [], seed: undefined },
      load: async () => Object.fromEntries([...classes, TestTokenController].entries()),
    },
    {
      database: await (database ??= testDatabaseConfig()),
      logTo: { write: (line) => void logs.push(JSON.parse(line)) },
    },
  );
  const models = modelsAmong(app.classes);
  await dropSchema(models);
  await createSchema(models);
  const newVisitor = () => new Visitor(app.web.fastify);
  return { ...app, folder, logs, newVisitor, resolve: app.web.container.resolve.bind(app.web.container) };
}

export type BootedApp = Awaited<ReturnType<typeof bootApp>>;

/** Like `bootApp`, for one test. */
export async function bootForTest(options: BootedOptions) {
  const app = await bootApp(options);
  onTestFinished(() => app.close());
  return app;
}
