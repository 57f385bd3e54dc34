import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (path: string): string => fileURLToPath(new URL(`src/${path}`, import.meta.url));

const needServer = process.env.DATABASE_URL?.trim() ? [] : ['test/**/*.server.test.ts'];

export default defineConfig({
  resolve: {
    alias: [
      { find: /^railkeep$/, replacement: source('index.ts') },
      { find: /^railkeep\/testing$/, replacement: source('testing/index.ts') },
    ],
  },
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/browser/**', 'test/package/**', '**/node_modules/**', ...needServer],
    // These only end a hang: creating an embedded database takes seconds on a busy machine.
    testTimeout: 60_000,
    hookTimeout: 120_000,
  },
});
