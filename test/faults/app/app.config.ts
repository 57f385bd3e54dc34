import { defineConfig } from 'railkeep';

// Each test changes the settings that its fault is about.
export default defineConfig({
  origin: 'https://example.test',
  mail: { from: 'site@example.test' },
  ...JSON.parse(process.env.SETTINGS ?? '{}'),
});
