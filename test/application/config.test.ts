import { afterEach, expect, test, vi } from 'vitest';
import { checkConfig } from '../../src/application/config/check-config.js';
import { logLevel, serverAddress } from '../../src/application/config/environment.js';
import { newSecret, secretsFor } from '../../src/application/config/secrets.js';
import { temporaryFolder } from '../support/database.js';

afterEach(() => vi.unstubAllEnvs());

test.each([
  [undefined, 'export default defineConfig({})'],
  [{ databse: {} }, 'no setting "databse". Did you mean "database"?'],
  [{ database: { poolsize: 1 } }, '"database.poolsize". Did you mean "poolSize"?'],
  [
    { database: { connections: { logs: { uri: '' } } } },
    '"database.connections.logs.uri". Did you mean "url"?',
  ],
  [{ database: 'postgres://u:password@h/d' }, '"database" must be an object, but is text.'],
  [{ database: { poolSize: '5' } }, '"database.poolSize" must be a whole number, but is text.'],
  [{ database: { migrateAtBoot: 'false' } }, 'must be true or false'],
  [{ shutdownTimeoutMs: NaN }, 'but is NaN'],
  [{ source: 'src/../..' }, 'a folder inside the application'],
  [{ source: './' }, 'a folder inside the application'],
  [{ port: 4000 }, 'Set PORT in the environment'],
])('names the fix for %j', (config, message) => {
  expect(() => checkConfig(config)).toThrow(message);
});

test('takes an unset variable as a setting that was left out', () => {
  const config = { source: './app/', database: { url: undefined } };
  expect(checkConfig(config)).toBe(config);
});

test('listens on this machine, at port 3000, unless told otherwise', () => {
  vi.stubEnv('PORT', '');
  vi.stubEnv('HOST', undefined);
  expect(serverAddress()).toEqual({ host: '127.0.0.1', port: 3000 });
  vi.stubEnv('PORT', ' 8080 ');
  vi.stubEnv('HOST', '[::1]');
  expect(serverAddress()).toEqual({ host: '::1', port: 8080 });
});

test.each(['http', '70000', '80.5', '-1'])('refuses the port %s', (port) => {
  vi.stubEnv('PORT', port);
  expect(serverAddress).toThrow('PORT must be a whole number');
});

test('reads a log level in any case, and suggests one for a slip', () => {
  vi.stubEnv('LOG_LEVEL', 'DEBUG');
  expect(logLevel('production')).toBe('debug');
  vi.stubEnv('LOG_LEVEL', 'inf');
  expect(() => logLevel('production')).toThrow('Did you mean "info"?');
});

test.each([
  ['', 'is not set'],
  ['hunter2', 'is shorter than 32'],
  ['a'.repeat(63) + 'b', 'is too easy to guess'],
  ['0123456789'.repeat(4), 'is too easy to guess'],
])('production refuses the secret %j, with the command that makes one', (secret, fault) => {
  vi.stubEnv('APP_SECRET', secret);
  expect(() => secretsFor('production', '.')).toThrow(new RegExp(`APP_SECRET ${fault}[^]*node -p`));
});

test('the previous secret comes after the current one', () => {
  const secrets = [newSecret(), newSecret()];
  vi.stubEnv('APP_SECRET', secrets[0]);
  vi.stubEnv('PREVIOUS_APP_SECRET', secrets[1]);
  expect(secretsFor('production', '.')).toEqual(secrets);
});

test('development makes a secret for each application, and keeps it', async () => {
  vi.stubEnv('APP_SECRET', undefined);
  const [one, other] = [await temporaryFolder(), await temporaryFolder()];
  expect(secretsFor('development', one)).toEqual(secretsFor('development', one));
  expect(secretsFor('development', one)).not.toEqual(secretsFor('development', other));
});
