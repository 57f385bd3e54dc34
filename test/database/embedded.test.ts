import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { mkdir, readdir, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { lockFolder } from '../../src/database/drivers/folder-lock.js';
import { DatabaseLockedError } from '../../src/database/errors.js';
import { EMBEDDED_VERSION } from '../../src/database/drivers/embedded-folder.js';
import { openDatabase } from '../../src/database/open-database.js';
import { embeddedDatabaseConfig, openTestDatabase, temporaryFolder } from '../support/database.js';
import { failureOf, recordingLog, valueOf } from './helpers.js';

vi.mock('pg', () => {
  throw new Error('pg was loaded for an embedded database');
});

const patiently = { timeout: 50_000, interval: 5 };

function startWriter(directory: string, rows: number) {
  const script = join(import.meta.dirname, 'fixtures/writer.ts');
  const child = spawn(process.execPath, [
    '--import',
    '@oxc-node/core/register',
    script,
    directory,
    `${rows}`,
  ]);
  const closed = once(child, 'close');
  const kill = () => (child.kill('SIGKILL'), closed);
  const writer = { pid: child.pid, output: '', closed, kill };
  child.stdout.on('data', (data) => (writer.output += data));
  child.stderr.on('data', (data) => (writer.output += data));
  onTestFinished(async () => {
    await kill();
  });
  return writer;
}

test('a second process is refused; after kill -9 the lock is free and every stored row is there', async () => {
  const { directory } = await embeddedDatabaseConfig();
  const writer = startWriter(directory, 1_000_000);
  await vi.waitFor(() => expect(writer.output).toContain('stored 200;'), patiently);
  const refusal = await failureOf(openDatabase({ directory }));
  expect(refusal).toBeInstanceOf(DatabaseLockedError);
  expect(refusal.message).toContain(`in use by process ${writer.pid}`);

  await writer.kill();
  const stored = writer.output.split(';').length - 1;
  // The dead holder's process id now belongs to a live process.
  const claim = (await readdir(directory)).find((name) => name.endsWith('.lock'))!;
  await rename(join(directory, claim), join(directory, claim.replace(`-${writer.pid}-`, `-${process.pid}-`)));
  const database = await openTestDatabase({ directory });
  expect(await valueOf(database, 'select count(*)::int from numbers where n <= $1', [stored])).toBe(stored);
});

test('a first start that is killed leaves nothing broken, and creation is announced', async () => {
  const directory = join(await temporaryFolder(), 'new', 'database');
  const writer = startWriter(directory, 0);
  await vi.waitFor(() => expect(existsSync(join(directory, 'creating', 'global'))).toBe(true), patiently);
  await writer.kill();
  expect(writer.output).toContain('Creating the embedded database');

  const { log, lines } = recordingLog();
  const database = await openDatabase({ url: '', directory }, { log });
  await database.execute('create table works (n int)');
  await database.close();
  expect(lines).toHaveLength(1);
  expect(await readdir(directory)).toEqual(['data']);
  expect(process.exitCode).toBeUndefined();

  await (await openDatabase({ directory }, { log })).close();
  expect(lines).toHaveLength(1);
}, 180_000);

test('a script ends quietly once it has closed the database', async () => {
  const writer = startWriter((await embeddedDatabaseConfig()).directory, 1);
  expect(await writer.closed).toEqual([0, null]);
  expect(writer.output).toBe('stored 1;\n');
});

test('after a fatal error statements fail at once, and the data is there on reopening', async () => {
  const config = await embeddedDatabaseConfig();
  const database = await openDatabase(config);
  await database.execute('create table kept as select 1 as n');
  // The comment gets this past the check that would otherwise refuse it.
  await expect(database.execute('copy kept from /**/ stdin')).rejects.toThrow('Restart the process');
  await expect(database.execute('select 1')).rejects.toMatchObject({ status: 503 });
  await database.close();
  expect(await valueOf(await openTestDatabase(config), 'select n from kept')).toBe(1);
});

test('a loop of statements lets timers run', async () => {
  const database = await openTestDatabase(await embeddedDatabaseConfig());
  let fired = false;
  setTimeout(() => (fired = true), 1);
  for (let count = 0; count < 10_000 && !fired; count++) await database.execute('select 1');
  expect(fired).toBe(true);
});

test.each(['shallow', 'deep/'.repeat(40)])(
  'of many simultaneous starters exactly one wins (%#)',
  async (path) => {
    const folder = join(await temporaryFolder(), path);
    await mkdir(folder, { recursive: true });
    for (let round = 0; round < 10; round++) {
      const results = await Promise.allSettled(Array.from({ length: 6 }, () => lockFolder(folder)));
      const outcomes = results.map((result) => (result.status === 'fulfilled' ? 'won' : result.reason.code));
      expect(outcomes.filter((outcome) => outcome !== 'E_DATABASE_LOCKED')).toEqual(['won']);
      for (const result of results) if (result.status === 'fulfilled') await result.value.release();
    }
    expect(await readdir(folder)).toEqual([]);
  },
);

test('a damaged folder is reported and left as it is', async () => {
  const directory = await temporaryFolder();
  await mkdir(join(directory, 'data'));
  await writeFile(join(directory, 'data', 'mine.txt'), 'keep');
  await expect(openDatabase({ directory })).rejects.toThrow('not a whole PostgreSQL database');
  expect(await readdir(directory, { recursive: true })).toEqual(['data', join('data', 'mine.txt')]);

  await writeFile(join(directory, 'data', 'PG_VERSION'), `${EMBEDDED_VERSION}\n`);
  await expect(openDatabase({ directory })).rejects.toThrow(
    `Cannot open the embedded database in ${directory}`,
  );
  expect(process.exitCode).toBeUndefined();
});
