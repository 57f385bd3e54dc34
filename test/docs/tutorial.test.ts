import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CHECKOUT, createAppFolder } from '../support/app-folder.js';
import { launch, succeed } from '../support/command.js';
import { tutorialSteps } from './tutorial-steps.js';

// The types of each step are checked with the other samples.
test('the finished tutorial passes check, boots and passes its own test', async () => {
  const app = await (await createAppFolder(tutorialSteps().at(-1)!.files)).withEmptyDatabase();
  await succeed(app.root, ['db', 'generate', 'create-bookmarks']);
  await succeed(app.root, ['check']);

  const vitest = join(CHECKOUT, 'node_modules/vitest/vitest.mjs');
  const tests = await launch(app.root, [process.execPath, vitest, 'run', 'test/links.test.ts']).ended;
  expect(tests.output).toMatch(/Tests +1 passed \(1\)/);
}, 300_000);

test('the tutorial generates a migration in each step that adds a model', () => {
  let models = 0;
  for (const { files, commands } of tutorialSteps()) {
    const now = Object.keys(files).filter((file) => file.startsWith('src/models/')).length;
    expect(commands.some((command) => command.includes('db generate'))).toBe(now > models);
    models = now;
  }
});
