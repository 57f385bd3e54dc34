import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';
import { type Browser, type BrowserContextOptions, chromium, type Page } from 'playwright-core';
import { afterAll, onTestFinished } from 'vitest';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

function chromiumPath(): string {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  const found = process.env.CHROMIUM_PATH || onPath.find((path) => existsSync(path));
  if (found === undefined) throw new Error('Chromium is not on the PATH. Install it, or set CHROMIUM_PATH.');
  return found;
}

let browser: Promise<Browser> | undefined;

afterAll(async () => (await browser)?.close());

/**
 * A page with cookies of its own, which is closed when the test ends. A test file shares one browser.
 * The test fails if the content security policy refuses anything on it.
 */
export async function openPage(options: BrowserContextOptions = {}): Promise<Page> {
  browser ??= chromium.launch({ executablePath: chromiumPath() });
  const context = await (await browser).newContext(options);
  context.setDefaultTimeout(20_000);
  const refusals: string[] = [];
  context.on('console', (message) => {
    if (message.text().includes('Content Security Policy')) refusals.push(message.text());
  });
  onTestFinished(async () => {
    await context.close();
    if (refusals.length > 0) throw new Error(`The page broke its own policy:\n${refusals.join('\n')}`);
  });
  return context.newPage();
}

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

/** What axe-core finds wrong with the page, one line for each element. */
export async function accessibilityFaults(page: Page): Promise<string[]> {
  // Evaluated, since the content security policy would refuse a script tag.
  await page.evaluate(AXE);
  const { violations } = await page.evaluate<any>('axe.run()');
  return violations.flatMap(({ id, nodes }: any) => nodes.map(({ html }: any) => `${id}: ${html}`));
}

/** Saves a picture of the page in the folder that SCREENSHOTS names, if it is set. */
export async function screenshot(page: Page, name: string): Promise<void> {
  const folder = process.env.SCREENSHOTS;
  if (!folder) return;
  mkdirSync(folder, { recursive: true });
  await page.screenshot({ path: join(folder, `${name}.png`), fullPage: true });
}
