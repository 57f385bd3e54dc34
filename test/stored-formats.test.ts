// What a released version stored, every later one must read. Add a folder of fixtures for a new format; never
// change one that is there.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import { Controller, Get, Post, RateLimit, runSql, SignedTokens, sql, verifyPassword } from 'railkeep';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { boot } from '../src/application/boot.js';
import type { ConnectionConfig } from '../src/database/config.js';
import { openDatabase } from '../src/database/open-database.js';
import { temporaryFolder, testDatabaseConfig } from './support/database.js';

const read = (file: string) => readFileSync(new URL(file, import.meta.url));

afterEach(() => vi.unstubAllEnvs());

class StoredController extends Controller {
  @Post('')
  index() {
    return this.json([this.session.get('userId'), this.session.get('cart')]);
  }

  @Get()
  @RateLimit({ limit: 1, perSeconds: 1_000_000_000, by: 'name' })
  limited() {
    return this.text('in');
  }
}

const CONTENTS = { session: [7, { items: ['Zoë'] }], limits: [429, 200], notes: [{ text: 'Zoë was here' }] };
const MIGRATION = 'src/migrations/20240101000000-create-notes.ts';
const up = () => Promise.reject(new Error('This migration has been applied already'));

describe.each(['0.1'])('from version %s', (version) => {
  const stored = JSON.parse(read(`fixtures/${version}/values.json`).toString());

  async function readBack(database: ConnectionConfig, store: 'cookie' | 'database') {
    vi.stubEnv('APP_SECRET', stored.secret);
    const app = await boot(
      {
        root: await temporaryFolder(),
        mode: 'production',
        config: { session: { store } },
        source: 'src',
        files: { modules: ['src/app.ts'], migrations: [MIGRATION], seed: undefined },
        load: async (file) => (file === MIGRATION ? { up } : { StoredController }),
      },
      { database, logTo: { write() {} } },
    );
    try {
      const { fastify } = app.web;
      const { cookie, csrfToken } = stored[`${store}Session`];
      const answer = await fastify.inject({
        method: 'POST',
        url: '/stored',
        headers: { cookie, 'x-csrf-token': csrfToken },
      });
      const limited = async (name: string) =>
        (await fastify.inject(`/stored/limited?name=${name}`)).statusCode;
      return {
        session: answer.json(),
        limits: [await limited('ada'), await limited(`new to ${store}`)],
        notes: await runSql(sql`select text from notes`),
      };
    } finally {
      await app.close();
    }
  }

  it('the tables of migrations, sessions and rate limits, and both kinds of session cookie, are read', async () => {
    const config = await testDatabaseConfig();
    const database = await openDatabase(config);
    await database.executeScript(read(`fixtures/${version}/tables.sql`).toString());
    await database.close();
    expect(await readBack(config, 'cookie')).toEqual(CONTENTS);
    expect(await readBack(config, 'database')).toEqual(CONTENTS);
  });

  it('an embedded folder opens, with all that it holds', async () => {
    const directory = await temporaryFolder();
    const input = brotliDecompressSync(read(`fixtures/${version}/embedded-folder.tar.br`));
    execFileSync('tar', ['-xf', '-'], { cwd: directory, input });
    expect(await readBack({ directory }, 'database')).toEqual(CONTENTS);
  });

  it('a password hash and a signed token are verified', async () => {
    expect(await verifyPassword('correct horse ë', stored.passwordHash)).toBe(true);
    const tokens = new SignedTokens([stored.secret]);
    expect(await tokens.verify('reset-password', stored.signedToken, { boundTo: () => 'state' })).toEqual({
      id: 7,
    });
  });
});

it('PGlite is pinned to one version, so that no update strands a folder', () => {
  const { dependencies } = JSON.parse(read('../package.json').toString());
  expect(dependencies['@electric-sql/pglite']).toMatch(/^\d+\.\d+\.\d+$/);
});

it('a folder of another major version of PostgreSQL is refused, and left as it is', async () => {
  const directory = await temporaryFolder();
  mkdirSync(join(directory, 'data'));
  writeFileSync(join(directory, 'data/PG_VERSION'), '17\n');
  await expect(openDatabase({ directory })).rejects.toThrow(/made by PostgreSQL 17.*railkeep db transfer/);
  expect(readdirSync(directory, { recursive: true })).toEqual(['data', join('data', 'PG_VERSION')]);
});
