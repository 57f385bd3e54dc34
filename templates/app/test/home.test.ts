import { useTestApp } from 'railkeep/testing';
import { expect, test } from 'vitest';

const app = useTestApp();

test('the home page welcomes a visitor', async () => {
  const page = await app.client().get('/');

  expect(page.status).toBe(200);
  expect(page.text).toContain('Welcome to __TITLE__');
});

test('an unknown address is not found', async () => {
  const page = await app.client().get('/no-such-page');

  expect(page.status).toBe(404);
  expect(page.text).toContain('Page not found');
});
