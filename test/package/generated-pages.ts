import type { Page } from 'playwright-core';
import { expect } from 'vitest';
import { accessibilityFaults, openPage, screenshot } from '../browser/support.js';

/** Between them, these use every value type. */
export const GENERATORS = [
  'auth',
  'scaffold Venue name:string:80:unique opens:time founded:date? rating:float serial:bigint code:uuid?',
  'scaffold Concert title about:text? price:decimal:10,2 sold_out:boolean status:enum:planned,on_sale ' +
    'venue:references host:references:User? seats:integer starts_at:datetime extra:json? poster:binary?',
].map((line) => line.split(' '));

async function send(page: Page, button: string, values: Record<string, string> = {}) {
  for (const [label, value] of Object.entries(values))
    await page.getByLabel(label, { exact: true }).fill(value);
  await Promise.all([page.waitForEvent('load'), page.getByRole('button', { name: button }).click()]);
}

async function follow(page: Page, name: string) {
  await Promise.all([page.waitForEvent('load'), page.getByRole('link', { name, exact: true }).click()]);
}

/** The page says these things, is accessible, and fits a phone. */
async function inspect(page: Page, name: string, ...texts: string[]) {
  const shown = await page.locator('body').innerText();
  for (const text of texts) expect(shown).toContain(text);
  expect(await accessibilityFaults(page)).toEqual([]);
  for (const width of [375, 1100]) {
    await page.setViewportSize({ width, height: 640 });
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(width);
    await screenshot(page, `generated-${name}-${width}`);
  }
}

/** Signs up, then creates, edits, searches and deletes, in Chromium. */
export async function useGeneratedPages(url: string) {
  const page = await openPage({ locale: 'en-US', timezoneId: 'UTC' });
  await page.goto(url);
  await follow(page, 'Sign up');
  await inspect(page, 'sign-up', 'At least 10 characters');
  await send(page, 'Sign up', { Name: 'Ada', Email: 'ada@example.com', Password: 'correct horse' });

  await page.goto(`${url}/venues/new`);
  const code = '7b1f6c0e-3c55-4d0a-9d43-0c8f4e2a6b19';
  const venue = { Name: 'Town Hall', Opens: '18:30', Founded: '1901-05-04', Rating: '4.5', Code: code };
  await send(page, 'Save', { ...venue, Serial: '9007199254740993' });
  await inspect(page, 'venue', 'Venue created', 'May 4, 1901', '6:30', '4.5', '9007199254740993', code);
  const venuePage = page.url();

  for (const title of ['Winter songs', 'Spring quartet']) {
    await page.goto(`${url}/concerts`);
    await follow(page, 'New concert');
    await page.getByLabel('Sold out').check();
    await page.getByLabel('Status').selectOption('On sale');
    await page.getByLabel('Venue').selectOption('Town Hall');
    await page.getByLabel('Host').selectOption('Ada');
    await page
      .getByLabel('Poster')
      .setInputFiles({ name: 'a.txt', mimeType: 'text/plain', buffer: Buffer.from('abc') });
    const concert = { Title: title, About: 'Two <b>hours</b>', Price: '1234.5', Seats: '300' };
    await send(page, 'Save', { ...concert, 'Starts at': '2030-03-01T19:30', Extra: '{"encore":true}' });
  }

  await follow(page, 'Edit');
  await send(page, 'Save', { Title: 'Spring quintet', Extra: '{broken' });
  await inspect(page, 'form', 'Extra must');
  await send(page, 'Save', { Extra: '{"encore":false}' });
  const kept = ['Two <b>hours</b>', '1,234.50', 'On sale', 'Town Hall', 'Mar 1, 2030', '3 bytes'];
  await inspect(page, 'show', 'Concert saved', 'Spring quintet', '"encore": false', ...kept);

  await follow(page, 'All concerts');
  await inspect(page, 'list', 'Winter songs', 'Spring quintet');
  await send(page, 'Search', { 'Search concerts': 'winter' });
  expect(await page.locator('tbody a').allInnerTexts()).toEqual(['Winter songs']);
  await follow(page, 'Winter songs');
  await follow(page, 'Delete');
  await inspect(page, 'delete', 'Delete “Winter songs”?');
  await send(page, 'Delete');
  expect(await page.locator('tbody a').allInnerTexts()).toEqual(['Spring quintet']);

  await page.goto(`${venuePage}/delete`);
  await send(page, 'Delete');
  expect(await page.getByRole('alert').innerText()).toContain('still in use');
  await send(page, 'Log out');
  expect(await page.getByRole('status').innerText()).toBe('You have logged out');
}
