import { expect, test } from 'vitest';
import { withDatabaseName } from '../../../src/database/drivers/server-url.js';
import { withScratchDatabase } from '../../../src/database/generation/scratch-database.js';
import { openTestDatabase, testDatabaseConfig } from '../../support/database.js';
import { columnOf, failureOf, recordingLog, valueOf } from '../helpers.js';

test('the scratch database is on the server, and is dropped even after a failure', async () => {
  const config = await testDatabaseConfig();
  const { message: name } = await failureOf(
    withScratchDatabase(config, undefined, async (scratch) => {
      throw new Error(await valueOf(scratch, 'select current_database()'));
    }),
  );
  expect(name).toMatch(/^railkeep_scratch_/);
  expect(await columnOf(await openTestDatabase(config), 'select datname from pg_database')).not.toContain(
    name,
  );
});

test('where the server gives none, an embedded one is used and that is logged', async () => {
  const url = withDatabaseName((await testDatabaseConfig()).url!, 'railkeep_absent');
  const { log, lines } = recordingLog();
  expect(await withScratchDatabase({ url }, log, async (scratch) => scratch.embedded)).toBe(true);
  expect(lines[0]).toContain('an embedded one is used');
});
