import type { Command } from 'commander';
import { expect, test } from 'vitest';
import { createProgram } from '../../src/cli/program.js';
import * as railkeep from '../../src/index.js';
import * as testing from '../../src/testing/index.js';
import { read } from './pages.js';

const STATUS_IS_GIVEN = { HttpError: 'as given', RequestLimitError: '413 or 400' };

const ARGUMENTS = {
  HttpError: [418],
  RequestLimitError: [413],
  TemplateError: ['failed', { file: 'a.eta', line: 1, excerpt: '', includedFrom: [] }],
  ValidationError: [{}, railkeep.errorsOf({})],
};

test('the error reference lists each exported error once, with its code and status', () => {
  const rows = [...read('docs/errors.md').matchAll(/^\| `(\w+)` \| `(\w+)` \| (.+?) \| .+ \|$/gm)];
  // Any: the classes' constructors differ.
  const errors = Object.entries<any>({ ...railkeep, ...testing })
    .filter(([, value]) => value.prototype instanceof railkeep.RailkeepError)
    .map(([name, Class]) => {
      const { code, status } = new Class(...(ARGUMENTS[name] ?? ['message', {}]));
      return `${name} ${code} ${STATUS_IS_GIVEN[name] ?? status}`;
    });

  expect(rows.map((row) => row.slice(1).join(' ')).sort()).toEqual(errors.sort());
});

test('every command and flag is in the manual', () => {
  const text = read('docs/commands.md') + read('docs/generators.md');
  const namesUnder = (parent: Command): string[] =>
    parent.commands.flatMap((command) => [
      command.name(),
      ...command.options.map((option) => option.long!),
      ...namesUnder(command),
    ]);
  const names = namesUnder(createProgram());

  expect(names).toContain('--allow-drop');
  expect(names.filter((name) => !new RegExp(`\`${name}[\` ]`).test(text))).toEqual([]);
});

test('every setting is in the configuration reference', () => {
  // The compiler refuses this list when a setting is added or removed.
  const settings: Record<keyof railkeep.AppConfig, 0> = {
    source: 0,
    database: 0,
    shutdownTimeoutMs: 0,
    timeouts: 0,
    session: 0,
    limits: 0,
    headers: 0,
    fastify: 0,
    trustProxy: 0,
    basePath: 0,
    origin: 0,
    packages: 0,
    filters: 0,
    rescues: 0,
    auth: 0,
    mail: 0,
    locale: 0,
    timeZone: 0,
  };
  const text = read('docs/configuration.md');

  expect(Object.keys(settings).filter((name) => !text.includes(`\`${name}\``))).toEqual([]);
});
