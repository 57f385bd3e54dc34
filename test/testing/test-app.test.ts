import { existsSync } from 'node:fs';
import { useTestApp } from 'railkeep/testing';
import { describe, expect, test } from 'vitest';
import { BLOG, createAppFolder } from '../support/app-folder.js';
import { COMMANDS_TIMEOUT, launch } from '../support/command.js';

const folder = await createAppFolder({
  ...BLOG,
  'app.config.ts': `export default { database: { url: 'not this one', replicas: ['nor this'], connections: { logs: { url: 'nor this' } } } };`,
  'src/greeting.ts': `
    import { Installer } from 'railkeep';
    export class Greetings extends Installer { install(services) { services.register('greeting', { useValue: 'real' }); } }`,
});

describe.each(['first', 'second'])('the %s use', (name) => {
  const app = useTestApp({
    root: folder.root,
    install: (services) => services.register('greeting', { useValue: name }),
  });

  test('starts from an empty, migrated database that is not the configured one', async () => {
    const { Author } = await import(folder.path('src/models/author.ts'));
    await Author.create({ name });
    expect((await app.client().get('/authors')).json()).toEqual([name]);
    expect(existsSync(folder.path('.railkeep'))).toBe(false);
  });

  test('replaces a registration', () => {
    expect(app.resolve('greeting')).toBe(name);
  });
});

test(
  "an application's own vitest shares classes with it, and ignores DATABASE_URL in .env",
  COMMANDS_TIMEOUT,
  async () => {
    const { root } = await createAppFolder({
      ...BLOG,
      '.env': 'DATABASE_URL=not this one',
      'test/library.test.ts': `
      import { useTestApp } from 'railkeep/testing';
      import { expect, test } from 'vitest';
      import { Post } from '../src/models/post.js';
      import { Author } from '../src/models/author.js';
      import { Library } from '../src/services/library.js';
      const app = useTestApp();
      test('lists', async () => {
        await Post.create({ title: 'T', author: await Author.create({ name: 'A' }) });
        expect(await app.resolve(Library).names()).toEqual(['A']);
      });`,
    });
    const { status, output } = await launch(root, [process.execPath, 'node_modules/vitest/vitest.mjs', 'run'])
      .ended;
    expect(output).toContain('3 passed');
    expect(status).toBe(0);
  },
);
