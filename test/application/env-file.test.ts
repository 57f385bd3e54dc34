import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { loadEnvFile, parseEnv } from '../../src/application/config/env-file.js';
import { temporaryFolder } from '../support/database.js';

afterEach(() => vi.unstubAllEnvs());

async function load(content: string | Uint8Array) {
  const root = await temporaryFolder();
  writeFileSync(join(root, '.env'), content);
  loadEnvFile(root);
}

test.each([
  ['A=1', '1'],
  ['  export A = one two  ', 'one two'],
  ['A=', ''],
  ['A= # nothing', ''],
  ['A=value # a comment', 'value'],
  ['A=postgres://u:p#w@h/db?x=1', 'postgres://u:p#w@h/db?x=1'],
  ['A="one # two" # a comment', 'one # two'],
  ['A="one\\ntwo \\"q\\""', 'one\ntwo "q"'],
  ["A='C:\\new $HOME'", 'C:\\new $HOME'],
  ['A="one\r\ntwo"\r\n', 'one\ntwo'],
  ['# A=0\n\nA=1\nA=2', '2'],
])('reads %j', (text, value) => {
  expect(Object.fromEntries(parseEnv(text))).toEqual({ A: value });
});

test.each(['secret', 'B: secret', 'B="secret', 'B="secret" more', '=secret'])(
  'gives the number, and not the text, of the line %j',
  (line) => {
    expect(() => parseEnv(`A=1\n\n${line}\nC=3`)).toThrow(/^Line 3 of \.env(?!.*secret)/);
  },
);

const SAVED = '\uFEFFRAILKEEP_A=é\r\nRAILKEEP_B=2\r\n';

test.each([
  ['UTF-8 with a byte-order mark', Buffer.from(SAVED)],
  ['UTF-16', Buffer.from(SAVED, 'utf16le')],
])('loads %s, and leaves what is set already', async (_, bytes) => {
  vi.stubEnv('RAILKEEP_A', undefined);
  vi.stubEnv('RAILKEEP_B', '');
  await load(bytes);
  expect([process.env.RAILKEEP_A, process.env.RAILKEEP_B]).toEqual(['é', '']);
});

test('refuses an encoding that it would have to guess', async () => {
  await expect(load(Buffer.from('A=é', 'latin1'))).rejects.toThrow('Save it as UTF-8');
});
