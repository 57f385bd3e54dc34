import { createHook } from 'node:async_hooks';
import { describe, expect, test, vi } from 'vitest';
import { rulesOf } from '../../src/validation/declarations.js';
import { friendlyNameOf } from '../../src/validation/friendly-name.js';
import * as v from '../../src/validation/index.js';
import { validate } from '../../src/validation/validate.js';
import { classWith, messagesOf } from './helpers.js';

const fails = (problem: string, options?: v.RuleOptions) =>
  v.Validate({ test: () => problem, runsOnEmpty: true }, options);

class Link {
  @v.ValidateNonEmpty() title = '';
  @v.FriendlyName('Web address') @v.ValidateNonEmpty() url = '';
}

test('each validation replaces the errors of the last', async () => {
  const link = new Link();
  expect(await v.validate(link)).toBe(false);
  expect(v.errorsOf(link).messages).toEqual(['Title is required', 'Web address is required']);

  Object.assign(link, { title: 'a', url: 'b' });
  expect(await v.validate(link)).toBe(true);
  expect(v.errorsOf(link).isEmpty).toBe(true);
});

test('a friendly name changes the message and the label, not the key', async () => {
  const link = new Link();
  await validate(link);
  expect(v.errorsOf(link).on('url')).toEqual(['Web address is required']);
  expect([friendlyNameOf(Link, 'url'), friendlyNameOf(Link, 'createdAt')]).toEqual([
    'Web address',
    'Created at',
  ]);
});

test('an object with no rules is valid', async () => {
  expect([await validate({ constructor: 1 }), await validate(Object.create(null))]).toEqual([true, true]);
});

test('a subclass inherits rules and adds its own, leaving its base alone', async () => {
  class Video extends Link {
    @v.FriendlyName('Name') @fails('is dull') override title = '';
  }
  expect(await messagesOf(new Video())).toEqual([
    'Name is required',
    'Name is dull',
    'Web address is required',
  ]);
  expect(rulesOf(Link).get('title')).toHaveLength(1);
});

test('a rule added after the first validation applies, to subclasses too', async () => {
  const Base = classWith();
  class Derived extends Base {}
  expect(await validate(new Derived())).toBe(true);
  v.ValidateNonEmpty()(Base.prototype, 'field');
  expect(await validate(new Derived())).toBe(false);
});

describe('options', () => {
  test('rules run by order, then as written', async () => {
    class Form {
      @fails('1') @fails('4', { order: 1 }) @fails('2') a = '';
      @fails('3') @fails('0', { order: -1 }) b = '';
    }
    expect(await messagesOf(new Form())).toEqual(['B 0', 'A 1', 'A 2', 'B 3', 'A 4']);
    expect(await messagesOf(new (classWith(fails('1'), fails('2')))())).toEqual(['Field 1', 'Field 2']);
  });

  test('a custom message replaces the whole sentence', async () => {
    const Subject = classWith(v.ValidateLength({ min: 5, message: 'Say more' }));
    expect(await messagesOf(new Subject('a'))).toEqual(['Say more']);
  });

  test('a rule can be for one phase', async () => {
    const Subject = classWith(fails('is new', { on: 'create' }), fails('is old', { on: 'update' }));
    expect(await messagesOf(new Subject())).toEqual(['Field is new']);
    expect(await messagesOf(new Subject(), { phase: 'update' })).toEqual(['Field is old']);
  });

  test('a rule can depend on the object, which is typed', async () => {
    class Order {
      constructor(public ships: boolean) {}
      @v.ValidateNonEmpty({ when: (order) => order.ships }) address = '';
    }
    expect([await validate(new Order(true)), await validate(new Order(false))]).toEqual([false, true]);
  });
});

describe('for the record layer', () => {
  test('a last rule runs only for a property with no other error', async () => {
    const query = vi.fn(async () => 'is taken');
    const Subject = classWith(v.Validate({ test: query, last: true }), v.ValidateEmail());
    expect(await messagesOf(new Subject('a'))).toEqual(['Field must be a valid email address']);
    expect(query).not.toHaveBeenCalled();
    expect(await messagesOf(new Subject('a@example.com'))).toEqual(['Field is taken']);
  });

  test('read stands in for both sides of a comparison', async () => {
    const Subject = classWith(v.ValidateNotSameAs('other'));
    const read = async (target, property) => target[property].id;
    expect(await messagesOf(new Subject({ id: 1 }, { id: 1 }), { read })).toEqual([
      'Field must differ from other',
    ]);
  });

  test('a skipped property is not even read', async () => {
    const read = vi.fn((_target, _property) => '');
    const skip = (property) => property === 'url';
    expect(await messagesOf(new Link(), { read, skip })).toEqual(['Title is required']);
    expect(read.mock.calls.map(([, property]) => property)).toEqual(['title']);
  });

  test('synchronous rules create no promises of their own', async () => {
    const subject = new (classWith(...Array.from({ length: 50 }, () => v.ValidateSameAs('other'))))('a', 'a');
    let promises = 0;
    const hook = createHook({ init: () => promises++ }).enable();
    const valid = validate(subject);
    hook.disable();
    expect([await valid, promises]).toEqual([true, 0]);
  });

  test('a validation that overlaps another keeps what it found', async () => {
    const answers: ((problem: string | undefined) => void)[] = [];
    const slow = () => v.Validate(() => new Promise<string | undefined>((resolve) => answers.push(resolve)));
    const subject = new (classWith(slow(), slow()))('a');
    const first = validate(subject);
    answers[0]!('is banned');
    await vi.waitUntil(() => answers.length === 2);
    void validate(subject);
    answers[1]!(undefined);
    expect(await first).toBe(false);
  });
});
