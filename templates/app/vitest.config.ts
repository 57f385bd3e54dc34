import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: { include: ['{test,src,components}/**/*.test.ts'], testTimeout: 20_000 },
});
