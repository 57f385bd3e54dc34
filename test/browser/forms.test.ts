import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import type { BrowserContextOptions, Page } from 'playwright-core';
import { Controller, Delete, Get } from 'railkeep';
import { beforeEach, expect, test } from 'vitest';
import { PNG, startForms } from '../forms/helpers.js';
import { EDIT_VIEW, Order, OrdersController, SHOP, stockShop } from '../forms/shop.js';
import { SIGN_UP_VIEWS, SignUpController } from '../forms/sign-up-wizard.js';
import { anySpecimen, SPECIMEN_MODELS, SPECIMEN_VIEW, SpecimensController } from '../forms/specimen.js';
import { rowsOf, useModels } from '../support/records.js';
import { accessibilityFaults, openPage, screenshot } from './support.js';

useModels([...SHOP, ...SPECIMEN_MODELS]);
beforeEach(stockShop);

class ThingsController extends Controller {
  @Get()
  index() {}

  @Delete(':id')
  remove() {
    return this.text('Deleted');
  }
}

const FILES = {
  'layouts/default.eta': `<!doctype html><html lang="<%= locale.tag %>"><meta charset="utf-8"><title>Shop</title>
    <meta name="viewport" content="width=device-width"><link rel="stylesheet" href="/app.css"><%= form.script() %>
    <main><%= content() %></main></html>`,
  'public/app.css': readFileSync(new URL('../../templates/app/public/app.css', import.meta.url)),
  'locales/de.json': '{ "Title": "Titel", "Discount": "Rabatt" }',
  'views/orders/edit.eta': `<h1>Order</h1>${EDIT_VIEW}`,
  'views/specimens/edit.eta': SPECIMEN_VIEW,
  'views/things/index.eta': `<%= form.button('Delete', { action: '/things/7', method: 'delete', confirm: 'Sure?' }) %>`,
  ...SIGN_UP_VIEWS,
};

async function visit(path: string, options: BrowserContextOptions = {}) {
  const classes = [OrdersController, SignUpController, SpecimensController, ThingsController];
  const app = await startForms({ classes, files: FILES, settings: { timeZone: 'Europe/Berlin' } });
  const page = await openPage({ ...options, baseURL: await app.listen() });
  await page.goto(path);
  return { ...app, page };
}

/** Presses a button, and gives the status of the page that it leads to. */
async function press(page: Page, name: string) {
  const [response] = await Promise.all([
    page.waitForNavigation(),
    page.getByRole('button', { name, exact: true }).click(),
  ]);
  return response!.status();
}

const line = (page: Page, number: number) => page.getByRole('group', { name: `Lines ${number}` });
const storedLines = () =>
  rowsOf('select product_id, quantity, price from lines where order_id = 1 order by position');
const picture = { name: 'scan.png', mimeType: 'image/png', buffer: PNG };

test('an order is edited, comes back with every typed value and message, is mended and saved', async () => {
  const { page } = await visit('/orders/1');
  expect(await accessibilityFaults(page)).toEqual([]);
  await screenshot(page, 'order-edit');

  await page.getByLabel('Title').fill('  ');
  await page.getByLabel('Email').fill('ann@localhost');
  await page.getByLabel('Customer').selectOption('Globex');
  await page.getByLabel('Urgent').uncheck();
  await page.getByLabel('red').uncheck();
  await page.getByLabel('blue').check();
  await page.getByLabel('Pick up').fill('2024-07-01T12:30');
  await page.getByLabel('Notes').fill('Two\nlines 🎉');
  await page.getByLabel('Postcode').fill('10115');
  await page.getByLabel('Invoice').setInputFiles(picture);
  await line(page, 1).getByLabel('Remove').check();
  await page.getByRole('button', { name: 'Add a line' }).click();
  await line(page, 3).getByLabel('Product').selectOption('Salt');
  await line(page, 3).getByLabel('Price').fill('1234567.5');
  await line(page, 3).getByRole('button', { name: 'Move up' }).click();
  expect(await press(page, 'Save')).toBe(422);

  expect(await page.locator('.field-error').allTextContents()).toEqual([
    'Title is required',
    'Email must be a valid email address',
    'Street is required',
    'Price must have at most 6 digits before the decimal point',
  ]);
  const typed = ['Email', 'Customer', 'Pick up', 'Notes', 'Postcode'].map((label) =>
    page.getByLabel(label).inputValue(),
  );
  expect(await Promise.all(typed)).toEqual([
    'ann@localhost',
    '2',
    '2024-07-01T12:30',
    'Two\nlines 🎉',
    '10115',
  ]);
  expect(
    await Promise.all(['Urgent', 'red', 'green', 'blue'].map((label) => page.getByLabel(label).isChecked())),
  ).toEqual([false, false, true, true]);
  expect(await line(page, 1).getByLabel('Remove').isChecked()).toBe(true);
  expect(await line(page, 2).getByLabel('Price').inputValue()).toBe('1234567.5');
  expect(await page.getByRole('link').last().textContent()).toMatch(/^Lines 2: Price/);
  expect(await page.locator('.field-hint').textContent()).toContain('Choose scan.png again');
  expect(await accessibilityFaults(page)).toEqual([]);
  expect((await Order.find(1)).version).toBe(1);
  await screenshot(page, 'order-invalid');

  await page.getByRole('link', { name: 'Title is required' }).click();
  await page.keyboard.type('Mended');
  await page.getByLabel('Email').fill('ann@example.com');
  await page.getByLabel('Street').fill('High Street');
  await line(page, 2).getByLabel('Price').fill('1,234.50');
  await page.getByLabel('Invoice').setInputFiles(picture);
  expect(await press(page, 'Save')).toBe(200);

  const order = await Order.query().with('tags').find(1);
  expect(order).toMatchObject({
    title: 'Mended',
    urgent: false,
    notes: 'Two\nlines 🎉',
    pickUp: new Date('2024-07-01T10:30Z'),
    shipping: { street: 'High Street', postcode: '10115' },
    invoiceName: `scan.png, ${PNG.length} bytes`,
  });
  expect([order.customer.id, order.tags.value.map(({ name }) => name)]).toEqual([2, ['green', 'blue']]);
  expect(await storedLines()).toEqual([
    [3, 1, '1234.50'],
    [2, 5, null],
  ]);
  expect(await accessibilityFaults(page)).toEqual([]);
});

test('rows are added, moved and removed with JavaScript off', async () => {
  const { page } = await visit('/orders/1', {
    javaScriptEnabled: false,
    viewport: { width: 375, height: 700 },
  });
  await screenshot(page, 'order-no-script');
  expect(await page.locator('button:visible').allTextContents()).toEqual(['Save']);
  await line(page, 1).getByLabel('Remove').check();
  await line(page, 3).getByLabel('Product').selectOption('Salt');
  await line(page, 3).getByLabel('Position').fill('1');
  await page.getByLabel('Title').press('Enter');
  await expect.poll(storedLines, { timeout: 20_000 }).toEqual([
    [3, 1, null],
    [2, 5, null],
  ]);
});

test('the browser holds back what the validators refuse', async () => {
  const { page } = await visit('/orders/new');
  await page.getByRole('button', { name: 'Add a line' }).click();
  await line(page, 1).getByLabel('Quantity').fill('1000');
  const invalid = await page
    .locator('.field-control:invalid')
    .evaluateAll((controls) => controls.map((each) => each.getAttribute('name')!.split('.').at(-1)));
  expect(invalid).toEqual(['title', 'customer', 'product', 'quantity']);
});

test('a German browser gets German messages, and types its own numbers', async () => {
  const { page } = await visit('/orders/1', { locale: 'de-DE' });
  await page.getByLabel('Rabatt').fill('1.234,505');
  await press(page, 'Speichern');
  expect(await page.locator('.field-error').textContent()).toBe(
    'Rabatt darf höchstens 2 Nachkommastellen haben',
  );
  await page.getByRole('textbox', { name: 'Rabatt' }).fill('1.234,50');
  await press(page, 'Speichern');
  expect([(await Order.find(1)).discount, await page.getByLabel('Rabatt').inputValue()]).toEqual([
    '1234.50',
    '1234,50',
  ]);
});

test('the untouched form of any record can be submitted, and writes nothing', async () => {
  const { page, writes } = await visit('/things', { timezoneId: 'Asia/Tokyo' });
  for (const build of fc.sample(anySpecimen, { seed: 4, numRuns: 12 })) {
    const specimen = build();
    await specimen.save();
    await page.goto(`/specimens/${specimen.id}`);
    const blocking = page.locator(':is(input, select, textarea):invalid');
    expect(await blocking.evaluateAll((controls) => controls.map((each) => each.outerHTML))).toEqual([]);
    await press(page, 'Save');
    expect([await page.locator('pre').textContent(), writes()]).toEqual(['[]', []]);
  }
});

test('a wizard checks a confirmation at once, and goes back and forth', async () => {
  const { page } = await visit('/sign-up');
  await page.getByLabel('Email').fill('ann@example.com');
  await page.getByLabel('Password', { exact: true }).fill('sesame');
  const confirmation = page.getByLabel('Password confirmation');
  await confirmation.fill('sesamy');
  expect(await confirmation.evaluate((input: any) => input.validationMessage)).toBe(
    'Password confirmation must match password',
  );
  await confirmation.fill('sesame');
  await press(page, 'Next');
  await page.getByLabel('Age').fill('30');
  expect(await accessibilityFaults(page)).toEqual([]);
  await screenshot(page, 'wizard');
  await press(page, 'Next');
  await press(page, 'Back');
  expect(await page.getByLabel('Age').inputValue()).toBe('30');
  await press(page, 'Next');
  await press(page, 'Save');
  expect(JSON.parse((await page.locator('pre').textContent())!)).toMatchObject({
    password: 'sesame',
    age: 30,
  });
});

test('a one-button form asks first', async () => {
  const { page } = await visit('/things');
  page.once('dialog', (dialog) => void dialog.dismiss());
  await page.getByRole('button').click();
  expect(new URL(page.url()).pathname).toBe('/things');
  page.once('dialog', (dialog) => void dialog.accept());
  await press(page, 'Delete');
  expect(await page.locator('body').textContent()).toBe('Deleted');
});
