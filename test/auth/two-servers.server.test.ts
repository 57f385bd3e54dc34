import { expect, it } from 'vitest';
import { eventually, SECRET, serve, succeed } from '../support/command.js';
import { testDatabaseConfig } from '../support/database.js';
import { browser, createConfiguredApp } from './configured-app.js';

it('two processes that start at once share sessions, and a slow request on one undoes nothing on the other', async () => {
  const app = await createConfiguredApp();
  await succeed(app.root, ['build']);
  const env = {
    APP_SECRET: SECRET,
    SMTP_URL: 'smtp://127.0.0.1:1',
    DATABASE_URL: (await testDatabaseConfig()).url,
  };
  const [one, two] = await Promise.all([
    serve(app.root, ['start'], { env }),
    serve(app.root, ['start'], { env }),
  ]);
  const visit = browser();
  const keys = async () => (await visit(`${two.url}/app/visits/keys`)).json();

  async function overtakeWith(path: string) {
    const slow = visit(`${one.url}/app/visits/set?key=slow`);
    await eventually(async () => expect(await one.text('/app/visits/waiting')).toBe('true'));
    await visit(`${two.url}/app/visits/${path}`);
    await one.text('/app/visits/release');
    await slow;
  }

  await visit(`${one.url}/app/visits/enter`);
  expect(await keys()).toEqual(['userId']);
  await overtakeWith('leave');
  expect(await keys()).toEqual([]);

  await visit(`${one.url}/app/visits/enter`);
  await overtakeWith('set?key=quick');
  expect(await keys()).toEqual(['userId', 'quick', 'slow']);
}, 240_000);
