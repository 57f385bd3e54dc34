import { fileURLToPath } from 'node:url';
import { defineConfig, type ViteUserConfig } from 'vitest/config';

const source = (path: string): string => fileURLToPath(new URL(`src/${path}`, import.meta.url));

const serverUrl = process.env.DATABASE_URL?.trim() ?? '';
const needServer = serverUrl ? [] : ['test/**/*.server.test.ts'];

const config = defineConfig({
  resolve: {
    alias: [
      { find: /^railkeep$/, replacement: source('index.ts') },
      { find: /^railkeep\/testing$/, replacement: source('testing/index.ts') },
    ],
  },
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/browser/**', 'test/faults/**', 'test/package/**', '**/node_modules/**', ...needServer],
    // The default leaves one core idle, which on two cores is half of them.
    maxWorkers: '100%',
    // Optimising PGlite's WebAssembly takes longer than a test then runs for.
    execArgv: ['--liftoff-only'],
    // These only end a hang: creating an embedded database takes seconds on a busy machine.
    testTimeout: 60_000,
    hookTimeout: 120_000,
    // Applications under test use the same driver as the rest of the suite.
    env: { TEST_DATABASE_URL: serverUrl },
  },
});

export default config;

/** The config of a slow suite that has a command of its own. */
export function suiteIn(folder: string, timeoutMs: number): ViteUserConfig {
  const files = { include: [`${folder}/**/*.test.ts`], exclude: [] };
  const test = { ...config.test, ...files, testTimeout: timeoutMs, hookTimeout: timeoutMs };
  return { ...config, root: fileURLToPath(new URL('.', import.meta.url)), test };
}
