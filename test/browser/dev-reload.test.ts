import { expect, test } from 'vitest';
import { createAppFolder } from '../support/app-folder.js';
import { serve } from '../support/command.js';
import { accessibilityFaults, openPage, screenshot } from './support.js';

const CONTROLLER = 'src/controllers/home-controller.ts';

test('under railkeep dev the page follows template edits, compile errors and their fix', async () => {
  const app = await (await createAppFolder()).withEmptyDatabase();
  const { url } = await serve(app.root, ['dev']);
  const page = await openPage();
  const heading = (name: string) => page.getByRole('heading', { name }).waitFor();
  for (const [name, path] of Object.entries({ 'not-found': '/nowhere', welcome: '/' })) {
    await page.goto(url + path);
    for (const colorScheme of ['dark', 'light'] as const) {
      await page.emulateMedia({ colorScheme });
      expect(await accessibilityFaults(page)).toEqual([]);
      await screenshot(page, `new-app-${name}-${colorScheme}`);
    }
  }

  app.write({ 'views/home/index.eta': '<h1>Hello <%= it.name %></h1>' });
  await heading('Hello __TITLE__');
  const source = app.read(CONTROLLER);
  app.write({ [CONTROLLER]: source.replace('return {', 'return {{') });
  await heading('The application is not running');
  await screenshot(page, 'new-app-compile-error');
  app.write({ [CONTROLLER]: source.replace('__TITLE__', 'again') });
  await heading('Hello again');
});
