import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { errorsOf, ValidationError } from '../../src/validation/index.js';

class User {
  password = 'hunter2';
}

function invalidUser() {
  const user = new User();
  const errors = errorsOf(user);
  errors.add('name', 'Name is required');
  errors.add('name', 'Name is required');
  errors.add(null, 'Sign-up is closed');
  return { user, errors };
}

test('a list gives each message once, by property, as JSON and in the console', () => {
  const { errors } = invalidUser();
  expect([errors.on('name'), errors.on(null), errors.on('age')]).toEqual([
    ['Name is required'],
    ['Sign-up is closed'],
    [],
  ]);
  expect(JSON.parse(JSON.stringify(errors))).toEqual([
    { property: 'name', message: 'Name is required' },
    { property: null, message: 'Sign-up is closed' },
  ]);
  expect(inspect(errors)).toContain('Name is required');
});

test('a list is cleared by property or as a whole', () => {
  const { errors } = invalidUser();
  errors.clear('name');
  expect(errors.messages).toEqual(['Sign-up is closed']);
  errors.clear();
  expect(errors.isEmpty).toBe(true);
});

test('a ValidationError keeps the problems of its moment', () => {
  const { user, errors } = invalidUser();
  const error = new ValidationError(user, errors, { cause: 'race' });
  errors.clear();
  expect(error).toMatchObject({ status: 422, code: 'E_VALIDATION', cause: 'race' });
  expect(error.message).toBe('User is not valid: Name is required; Sign-up is closed');
  expect(error.errors.on('name')).toEqual(['Name is required']);
  expect(error.record).toBe(user);
});

test('logging a ValidationError does not log the record', () => {
  const { user, errors } = invalidUser();
  const error = new ValidationError(user, errors);
  expect(inspect(error) + JSON.stringify(error)).not.toContain(user.password);
});
