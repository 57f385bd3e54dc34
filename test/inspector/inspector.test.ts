import { get } from 'node:http';
import { load } from 'cheerio';
import { describe, expect, it } from 'vitest';
import { createAppFolder } from '../support/app-folder.js';
import { SECRET, serve, succeed } from '../support/command.js';
import { CLINIC } from './clinic.js';

const INSPECTOR = '/_railkeep/requests';
const SLOW = { timeout: 240_000 };

function read(markup: string) {
  const $ = load(markup);
  const texts = (selector: string) =>
    [...$(selector)].map((each) => $(each).text().replace(/\s+/g, ' ').trim());
  return { markup, texts, rows: texts('main tr'), marked: texts('.source [aria-current]') };
}

const statusAs = (url: string, host: string) =>
  new Promise((resolve) => get(url, { headers: { host } }, (answer) => resolve(answer.resume().statusCode)));

describe('under railkeep dev', () => {
  it('shows errors at their source, and what recent requests did, without their secrets', SLOW, async () => {
    const app = await (await createAppFolder(CLINIC)).withEmptyDatabase();
    const server = await serve(app.root, ['dev']);
    const page = async (path: string) => read(await server.text(path));
    const latest = () => page(INSPECTOR);
    expect((await latest()).texts('h1')).toEqual(['No request to show']);

    const crash = await page('/patients/bill?month=3');
    expect(crash.texts('h1')).toEqual(['The bill for month 3 could not be made']);
    expect(crash.texts('.card > p')).toEqual([
      'src/controllers/patients-controller.ts:20',
      'src/services/ledger.ts:6',
    ]);
    expect(crash.marked).toEqual([
      expect.stringMatching(/^20 throw new Error\('The bill/),
      expect.stringMatching(/^6 if \(entries/),
    ]);
    expect(crash.texts('.message'), 'the cause, as text').toEqual(['The ledger is <empty>']);
    expect(crash.markup, 'it reloads after an edit').toContain('/_railkeep/reload.js');

    const template = await page('/patients/chart');
    expect(template.marked[0]).toBe('3 <dd><%= it.patient.vitals.pulse %></dd>');
    expect(template.rows).toContain('included from views/patients/chart.eta:2');
    expect(template.texts('.bad > div')).toEqual(['views/patients/chart.eta', 'views/patients/vitals.eta']);
    expect(template.markup, 'the page that it replaces').not.toContain('rescues/error.eta');

    const json = await fetch(`${server.url}/patients/bill`, { headers: { accept: 'application/json' } });
    expect([json.status, await json.json()]).toMatchObject([500, { code: 'E_INTERNAL' }]);
    for (const path of ['/patients/foreseen', '/nowhere'])
      expect(await server.text(path), `${path} keeps the application's page`).toContain(
        'Go to the home page',
      );

    await server.post('/patients', {
      'patient.name': 'Ada',
      'patient.diagnosis': 'gout',
      password: 'hunter22',
    });
    const created = await latest();
    expect(created.rows).toEqual(
      expect.arrayContaining([
        'POST /patients PatientsController.create',
        'Before action Reception',
        'password [hidden]',
        'patient Patient',
        'patient.name "Ada"',
        'patient.diagnosis [hidden]',
        expect.stringMatching(/^insert into "patients".*\$1 = \[hidden\].* [\d.]+ ms$/),
      ]),
    );
    expect(created.markup).not.toMatch(/gout|hunter22/i);

    await server.text('/patients/1');
    const shown = await latest();
    expect(shown.rows).toContainEqual(expect.stringMatching(/^select .*\$1 = 1 [\d.]+ ms$/));
    expect(shown.texts('td > div').slice(0, 3)).toEqual([
      'views/patients/show.eta',
      'views/patients/note.eta',
      'layouts/default.eta',
    ]);
    expect(shown.markup).not.toMatch(/gout/i);

    await server.text('/patients/reset/s3cr%C3%A9t-code?api_key=k-123456');
    const reset = await latest();
    expect(reset.texts('h1')).toEqual(['GET /patients/reset/[hidden]']);
    expect(reset.texts('.message')).toEqual(['Nobody has [hidden]']);
    expect(reset.markup).not.toMatch(/s3cr|k-123456/);

    await fetch(`${server.url}/patients/1?closed=1`, { redirect: 'manual' });
    expect((await latest()).rows).toContain('Before action Reception answered the request');

    const [, first] = /href="(\/_railkeep\/requests\/\w+)"/.exec(crash.markup)!;
    expect((await page(first!)).texts('h1')).toEqual(['GET /patients/bill']);
    await Promise.all([server.text('/patients/many'), ...Array.from({ length: 20 }, () => server.text('/'))]);
    const counts = (await latest()).texts('nav small').slice(0, 21);
    expect(
      counts.filter((each) => each.endsWith(' 0 queries')),
      'requests are kept apart',
    ).toHaveLength(20);
    for (let count = 0; count < 30; count++) await server.text('/');
    await server.text('/patients/many');
    const full = await latest();
    expect(full.texts('nav a')).toHaveLength(50);
    expect(full.rows.filter((row) => row.includes('run 200 times'))).toHaveLength(200);
    expect(full.texts('h2')).toContainEqual(expect.stringMatching(/^SQL 205 in .* first 200 are kept$/));
    expect((await fetch(server.url + first!)).status).toBe(404);

    const elsewhere = { headers: { origin: 'https://example.com' } };
    expect(await statusAs(server.url + INSPECTOR, 'example.com')).toBe(403);
    expect((await fetch(server.url + INSPECTOR, elsewhere)).status).toBe(403);
    expect(await (await fetch(`${server.url}/patients/bill`, elsewhere)).text()).not.toContain('ledger.ts');

    app.write({ 'rescues/not-found.eta': '<%= it.error.nothing.here %>' });
    expect((await page('/nowhere')).texts('.card > p'), 'a rescue that fails').toEqual([
      'rescues/not-found.eta:1',
    ]);
  });
});

describe('in production', () => {
  it('neither serves nor loads the inspector and the error page', SLOW, async () => {
    const app = await (await createAppFolder(CLINIC)).withEmptyDatabase();
    app.write({
      'loaded.txt': '',
      'watch.mjs': `import { register } from 'node:module'; register('./hooks.mjs', import.meta.url);`,
      'hooks.mjs': `
        import { appendFileSync } from 'node:fs';
        export function load(url, context, next) {
          appendFileSync('loaded.txt', url + '\\n');
          return next(url, context);
        }`,
    });
    await succeed(app.root, ['build']);
    const env = { APP_SECRET: SECRET, NODE_ENV: 'development', NODE_OPTIONS: '--import ./watch.mjs' };
    const server = await serve(app.root, ['start'], { env });

    expect((await fetch(server.url + INSPECTOR)).status).toBe(404);
    const crash = await fetch(`${server.url}/patients/bill`);
    expect(crash.status).toBe(500);
    expect(await crash.text()).not.toMatch(/ledger|could not be made/);
    expect(app.read('loaded.txt')).toContain('/dist/http/dispatcher.js');
    expect(app.read('loaded.txt')).not.toMatch(/\/dist\/(?:inspector|check|cli\/dev)\//);
  });
});
