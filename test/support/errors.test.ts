import { expect, test } from 'vitest';
import { ConfigError, InvalidArgumentError, RailkeepError } from '../../src/support/index.js';

test.each([
  [ConfigError, 'ConfigError', 'E_CONFIG'],
  [InvalidArgumentError, 'InvalidArgumentError', 'E_INVALID_ARGUMENT'],
])('an error has its name, code, status and cause, case %#', (Type, name, code) => {
  const error = new Type('Failed.', { cause: 'reason' });
  expect(error).toBeInstanceOf(RailkeepError);
  expect(error).toMatchObject({ name, code, status: 500, message: 'Failed.', cause: 'reason' });
});
