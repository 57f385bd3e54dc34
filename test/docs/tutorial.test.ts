import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CHECKOUT, createAppFolder } from '../support/app-folder.js';
import { launch, SECRET, serve, succeed } from '../support/command.js';
import { tutorialSteps } from './tutorial-steps.js';

// The types of each step are checked with the other samples.
test('the finished tutorial passes check and its own test, builds and starts', async () => {
  const app = await (await createAppFolder(tutorialSteps().at(-1)!.files)).withEmptyDatabase();
  await succeed(app.root, ['db', 'generate', 'create-bookmarks']);
  await succeed(app.root, ['check']);

  const vitest = join(CHECKOUT, 'node_modules/vitest/vitest.mjs');
  const tests = await launch(app.root, [process.execPath, vitest, 'run', 'test/links.test.ts']).ended;
  expect(tests.output).toMatch(/Tests +1 passed \(1\)/);

  await succeed(app.root, ['build']);
  const server = await serve(app.root, ['start'], { env: { APP_SECRET: SECRET } });
  const page = await fetch(`${server.url}/links`, { headers: { accept: 'text/html' } });
  expect(await page.text()).toContain('<h1>Log in</h1>');
}, 300_000);

test('the tutorial generates a migration in each step that adds a model', () => {
  let models = 0;
  for (const { files, commands } of tutorialSteps()) {
    const now = Object.keys(files).filter((file) => file.startsWith('src/models/')).length;
    expect(commands.some((command) => command.includes('db generate'))).toBe(now > models);
    models = now;
  }
});
