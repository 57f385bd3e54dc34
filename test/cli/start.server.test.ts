import { expect, test } from 'vitest';
import { BLOG, createAppFolder } from '../support/app-folder.js';
import { SECRET, serve, succeed } from '../support/command.js';
import { testDatabaseConfig } from '../support/database.js';

test('on a server, production loads neither PGlite nor a compiler', async () => {
  const app = await createAppFolder({
    ...BLOG,
    'forbid.mjs': `
      export async function resolve(specifier, context, next) {
        if (/pglite|oxc|typescript|pino-pretty|chokidar|cheerio/.test(specifier)) throw new Error('Loaded ' + specifier);
        return next(specifier, context);
      }`,
  });
  await succeed(app.root, ['build']);
  const { url } = await testDatabaseConfig();
  const env = { APP_SECRET: SECRET, DATABASE_URL: url, NODE_OPTIONS: '--loader ./forbid.mjs' };
  expect(await succeed(app.root, ['db', 'migrate'], { env: { ...env, NODE_ENV: 'production' } })).toContain(
    'Applied',
  );
  const server = await serve(app.root, ['start'], { env });
  await server.post('/authors', { name: 'A' });
  expect(await server.text('/authors')).toBe('["A"]');
  expect(server.output()).not.toContain('embedded');
});
