import { once } from 'node:events';
import { existsSync, rmSync } from 'node:fs';
import { connect } from 'node:net';
import { expect, test } from 'vitest';
import { BLOG, createAppFolder, type Files } from '../support/app-folder.js';
import { BIN, eventually, launch, railkeep, SECRET, serve, succeed } from '../support/command.js';

const SLOW = {
  'src/slow.ts': `
    import { existsSync } from 'node:fs';
    import { setTimeout } from 'node:timers/promises';
    import { Controller, Get } from 'railkeep';
    import { Author } from './models/author.js';
    export class SlowController extends Controller {
      @Get() async index() {
        this.context.log.info('Waiting');
        while (!existsSync('go')) await setTimeout(10);
        return this.text((await Author.create({ name: 'late' })).name);
      }
    }`,
};

async function built(files: Files = {}) {
  const app = await createAppFolder({ '.env': `APP_SECRET=${SECRET}`, ...files });
  await succeed(app.path('views/home'), ['build']);
  return app.withEmptyDatabase();
}

test('start asks for a build, and a type error fails one and leaves none', async () => {
  const app = await built({ 'src/old.ts': 'export {};', 'src/a.test.ts': 'const unchecked: number = "a";' });
  rmSync(app.path('src/old.ts'));
  await succeed(app.root, ['build']);
  expect(
    ['old.js', 'a.test.js', 'controllers'].map((name) => existsSync(app.path(`build/src/${name}`))),
  ).toEqual([false, false, true]);

  app.write({ 'src/wrong.ts': 'export const n: number = "a";' });
  expect(await railkeep(app.root, ['build'])).toMatchObject({
    status: 1,
    output: expect.stringContaining('src/wrong.ts'),
  });
  expect(await railkeep(app.root, ['start'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('npm run build'),
  });
});

test.each([
  ['SIGTERM', 'author'],
  ['SIGINT', 'post'],
] as const)(
  '%s finishes a running request, whose data is there after a restart (%s loaded first)',
  async (signal, first) => {
    const app = await built({ ...BLOG, ...SLOW, 'src/a.ts': `import './models/${first}.js';` });
    rmSync(app.path('src'), { recursive: true });
    const server = await serve(app.path('public'), ['start'], { env: { NODE_ENV: 'test' } });
    const unused = connect(Number(new URL(server.url).port), '127.0.0.1').resume();
    await once(unused, 'connect');
    const running = server.text('/slow');
    await eventually(() => expect(server.output()).toContain('Waiting'));
    const stopped = server.stop(signal);
    await eventually(() => expect(server.output()).toContain('Stopping'));
    app.write({ go: '' });

    expect(await running).toBe('late');
    const { status, stdout } = await stopped;
    expect(status).toBe(0);
    const warnings = stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line))
      .filter(({ level }) => level >= 40);
    expect(warnings).toEqual([
      expect.objectContaining({ msg: expect.stringContaining('embedded database') }),
    ]);
    expect(await (await serve(app.root, ['start'])).text('/authors')).toBe('["late"]');
  },
);

test('a request that never ends is cut off after shutdownTimeoutMs', async () => {
  const app = await built({
    ...BLOG,
    ...SLOW,
    'app.config.ts': 'export default { shutdownTimeoutMs: 100 };',
  });
  const server = await serve(app.root, ['start']);
  const running = server.text('/slow').catch(() => 'cut off');
  await eventually(() => expect(server.output()).toContain('Waiting'));
  expect(await server.stop()).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('shutdownTimeoutMs'),
  });
  expect(await running).toBe('cut off');
});

test('a weak secret, a port in use and a database in use each get a plain message', async () => {
  const [app, other] = [await built(), await built()];
  const { url } = await serve(app.root, ['start']);
  const { port } = new URL(url);
  const refusals = [
    [await railkeep(other.root, ['start'], { env: { APP_SECRET: 'weak' } }), 'APP_SECRET is shorter'],
    [await railkeep(other.root, ['start'], { env: { PORT: port } }), `Port ${port} is already in use`],
    [await railkeep(other.root, ['dev'], { env: { PORT: port } }), `Port ${port} is already in use`],
    [await railkeep(app.root, ['start']), 'is in use by process'],
  ] as const;
  for (const [{ status, stderr }, message] of refusals) {
    expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
    expect(stderr).not.toMatch(/^\s+at /m);
  }
});

test('stopping npm start stops the server too', async () => {
  const app = await built({
    'package.json': JSON.stringify({ type: 'module', scripts: { start: `node "${BIN}" start` } }),
  });
  const server = await launch(app.root, ['npm', 'start']).listening();
  expect((await server.stop()).stdout).toContain('Stopping');
});
