import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { get } from 'node:http';
import { expect, test } from 'vitest';
import { BLOG, createAppFolder, type Files } from '../support/app-folder.js';
import { eventually, serve, succeed } from '../support/command.js';

const about = (answer: string) => ({
  'src/about.ts': `
    import { Controller, Get } from 'railkeep';
    export class AboutController extends Controller {
      @Get() index() { return this.text(${answer}); }
      @Get() pid() { return this.text(String(process.pid)); }
      @Get() port() { return this.text(String(this.request.socket.localPort)); }
      @Get() crash() { process.exit(1); }
    }`,
});

async function developing(files: Files = {}, args: string[] = [], env = {}) {
  const app = await (await createAppFolder({ ...BLOG, ...about("'first'"), ...files })).withEmptyDatabase();
  return { app, server: await serve(app.path('src'), ['dev', ...args], { env }) };
}

test('a template edit needs no restart, and a code edit restarts with the database still open', async () => {
  const { app, server } = await developing({ 'src/a.ts': "import './models/post.js';" });
  const locks = () => readdirSync(app.path('.railkeep/database')).filter((name) => name.endsWith('.lock'));
  const [pid, held] = [await server.text('/about/pid'), locks()];
  await server.post('/authors', { name: 'A' });

  app.write({ 'views/home/index.eta': 'Edited' });
  expect(await server.text('/')).toMatch(/Edited[^]*_railkeep\/reload\.js[^]*<\/body>/);
  expect(await server.text('/about/pid')).toBe(pid);

  app.write({
    ...about('process.env.WORD!'),
    '.env': 'WORD=second',
    'src/a.ts': "import './models/author.js';",
  });
  await eventually(async () => expect(await server.text('/about')).toBe('second'));
  expect(await server.text('/authors')).toBe('["A"]');
  expect([held.length, locks()]).toEqual([1, held]);
  expect((await server.stop('SIGINT')).status).toBe(0);
  expect(readdirSync(app.path('.railkeep/database'))).toEqual(['data']);
});

test('a compile error shows in the browser, even at the start, and its fix or a crash is recovered from', async () => {
  const { app, server } = await developing(about('<b> +'));
  const broken = await fetch(`${server.url}/about`);
  expect(broken.status).toBe(500);
  expect(await broken.text()).toMatch(/src\/about\.ts:4[^]*&lt;b&gt;[^]*reload\.js/);

  app.write(about("'fixed'"));
  await eventually(async () => expect(await server.text('/about')).toBe('fixed'));
  expect((await fetch(`${server.url}/about/crash`)).status).toBe(502);
  await eventually(async () => expect(await server.text('/about')).toBe('fixed'));
});

test('db commands, run and console use the database that it has open', async () => {
  const { app, server } = await developing({
    'scripts/add.ts':
      "import { Author } from '../src/models/author.js'; await Author.create({ name: 'run' });",
  });
  await succeed(app.root, ['db', 'rollback']);
  expect(await succeed(app.root, ['db', 'migrate'])).toContain('Applied');
  await succeed(app.root, ['run', 'scripts/add.ts']);
  await succeed(app.root, ['console'], { input: "await Author.create({ name: 'console' })" });
  expect(await server.text('/authors')).toBe('["console","run"]');
});

test('listens on loopback whatever HOST says, and answers only to its own names', async () => {
  const { server } = await developing({}, ['--allow-host', 'Tunnel.test'], { HOST: '0.0.0.0' });
  expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:/);
  const statusFor = async (url: string, host: string) =>
    (await once(get(url, { headers: { host } }), 'response'))[0].resume().statusCode;
  for (const url of [server.url, `http://127.0.0.1:${await server.text('/about/port')}`]) {
    const hosts = ['localhost:3000', 'shop.localhost', 'tunnel.test', 'other.test', '127.0.0.1.other.test'];
    expect(await Promise.all(hosts.map((host) => statusFor(url, host)))).toEqual([200, 200, 200, 403, 403]);
  }
});

test('when it is killed, its workers end and the database opens again', async () => {
  const { app, server } = await developing();
  await server.post('/authors', { name: 'A' });
  // Its output closes only once the workers, which share it, have ended.
  await server.stop('SIGKILL');
  expect(await succeed(app.root, ['console'], { input: 'Author.count()' })).toBe('1\n');
});
