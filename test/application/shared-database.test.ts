import { once } from 'node:events';
import { readFileSync, statSync } from 'node:fs';
import { connect } from 'node:net';
import { dirname } from 'node:path';
import { UniqueViolationError } from 'railkeep';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { invitationFile } from '../../src/application/shared-database/channel.js';
import { GuestDriver } from '../../src/application/shared-database/guest-driver.js';
import { type SharedDatabase, shareDatabase } from '../../src/application/shared-database/share-database.js';
import { connectionSettings } from '../../src/database/config.js';
import { DriverDatabase } from '../../src/database/driver-database.js';
import { embeddedDatabaseConfig } from '../support/database.js';

const settings = connectionSettings(await embeddedDatabaseConfig());
let shared: SharedDatabase;

beforeAll(async () => {
  shared = await shareDatabase(settings, console);
});
afterAll(() => shared.close());

async function guest() {
  const driver = (await GuestDriver.join(settings.directory))!;
  onTestFinished(() => driver.close());
  return { driver, database: new DriverDatabase(driver, 1000) };
}

test('values and errors reach a guest as they are', async () => {
  const { database } = await guest();
  const values = [2n ** 62n, new Date(5), new Uint8Array([0, 255]), 'é'.repeat(1_000_000), null];
  const { rows } = await database.execute(
    'select $1::int8, $2::timestamptz, $3::bytea, $4::text, $5::text',
    values,
  );
  expect(rows).toEqual([values]);

  await database.executeScript('create table once (n int unique); insert into once values (1)');
  const error = await database.execute('insert into once values (1)').catch((thrown) => thrown);
  expect(error).toBeInstanceOf(UniqueViolationError);
  expect(error).toMatchObject({ code: 'E_UNIQUE_VIOLATION', columns: ['n'], cause: { code: '23505' } });
});

test('guests that vanish, in a transaction or waiting for one, leave nothing and block nobody', async () => {
  const [holder, waiter, other] = [await guest(), await guest(), await guest()];
  await other.database.executeScript('create table notes (n int)');
  await (await holder.database.begin()).execute('insert into notes values (1)');
  const waiting = waiter.database.begin().catch((error) => error.code);
  await waiter.driver.close();
  expect(await waiting).toBe('E_DATABASE_UNAVAILABLE');
  await holder.driver.close();
  expect((await other.database.execute('select * from notes')).rows).toEqual([]);
});

test('only its owner can find the socket, and a wrong token is turned away', async () => {
  const file = invitationFile(settings.directory);
  const { socket, token } = JSON.parse(readFileSync(file, 'utf8'));
  expect([file, dirname(socket)].map((path) => statSync(path).mode & 0o077)).toEqual([0, 0]);
  const stranger = connect(socket).resume();
  stranger.write('x'.repeat(token.length));
  await once(stranger, 'close');
  expect(stranger.bytesRead).toBe(0);
});
