import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{test,src,components}/**/*.test.ts'],
    testTimeout: 20_000,
    maxWorkers: '100%',
    // Optimising the embedded database's WebAssembly takes longer than a test file runs for.
    execArgv: ['--liftoff-only'],
  },
});
