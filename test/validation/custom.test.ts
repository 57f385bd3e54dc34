import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import * as v from '../../src/validation/index.js';
import { messagesOf, verdict } from './helpers.js';

describe('rules of your own', () => {
  test('defineValidator gives a decorator with the usual options', async () => {
    const ValidateEven = v.defineValidator(async (value: number) =>
      value % 2 === 0 ? undefined : 'must be even',
    );
    expect(await verdict(ValidateEven(), 2)).toEqual([]);
    expect(await verdict(ValidateEven(), undefined)).toEqual([]);
    expect(await verdict(ValidateEven(), 3)).toEqual(['Field must be even']);
    expect(await verdict(ValidateEven({ message: 'Odd!' }), 3)).toEqual(['Odd!']);
  });

  test('an inline rule sees its typed object', async () => {
    class Booking {
      capacity = 2;
      @v.Validate((seats: number, { target }) => (seats > target.capacity ? 'are too many' : undefined))
      seats = 3;
    }
    expect(await messagesOf(new Booking())).toEqual(['Seats are too many']);
  });

  test('a rule that answers with a boolean is a mistake, not a pass', async () => {
    await expect(verdict(v.Validate((() => false) as never), 1)).rejects.toThrow(/Subject.field.*boolean/);
  });

  test('an error that a rule throws is not swallowed', async () => {
    const broken = v.Validate(() => Promise.reject(new RangeError('no service')));
    await expect(verdict(broken, 1)).rejects.toThrow(RangeError);
  });
});

describe('ValidateSelf', () => {
  class Room {
    calls = 0;

    @v.ValidateSelf()
    async checkGuests(errors: v.ErrorList) {
      await Promise.resolve();
      errors.add(null, 'The room is full');
    }

    @v.ValidateSelf({ on: 'update', order: -1 })
    checkChange() {
      v.errorsOf(this).add('name', 'Name is fixed');
    }

    @v.ValidateNonEmpty() name = '';
  }

  test('methods run after the rules of properties, by order and phase', async () => {
    expect(await messagesOf(new Room())).toEqual(['Name is required', 'The room is full']);
    const onUpdate = await messagesOf(new Room(), { phase: 'update' });
    expect(onUpdate).toEqual(['Name is required', 'Name is fixed', 'The room is full']);
  });

  test('an override runs in place of the original, once', async () => {
    class Suite extends Room {
      @v.ValidateSelf()
      override async checkGuests() {
        this.calls++;
      }
    }
    const suite = new Suite();
    expect([await messagesOf(suite), suite.calls]).toEqual([['Name is required'], 1]);
  });
});

describe('ValidateWith', () => {
  test('on a property, it reports each issue with its place', async () => {
    const decorator = v.ValidateWith(z.object({ sizes: z.array(z.number('Not a number')) }));
    expect(await verdict(decorator, { sizes: [1] })).toEqual([]);
    expect(await verdict(decorator, { sizes: [1, 'x'] })).toEqual([
      'Field is not valid: Not a number (at sizes.1)',
    ]);
  });

  test('the schema decides whether an empty value passes', async () => {
    expect(await verdict(v.ValidateWith(z.string().min(1, 'Empty')), '')).toEqual([
      'Field is not valid: Empty',
    ]);
    expect(await verdict(v.ValidateWith(z.string().nullish()), null)).toEqual([]);
  });

  test('on a class, it files each issue under its property', async () => {
    const schema = z
      .object({ age: z.number().min(18, 'Too young') })
      .refine(async () => false, 'We are closed');
    @v.ValidateWith(schema)
    class Applicant {
      age = 10;
    }
    const applicant = new Applicant();
    await v.validate(applicant);
    expect([...v.errorsOf(applicant)]).toEqual([
      { property: 'age', message: 'Age is not valid: Too young' },
      { property: null, message: 'We are closed' },
    ]);
  });
});
