import { describe, expect, test } from 'vitest';
import { InvalidArgumentError } from '../../src/support/errors.js';
import * as v from '../../src/validation/index.js';
import { Priority } from '../values/samples.js';
import { classWith, messagesOf, verdict } from './helpers.js';

const EMPTY = [undefined, null, ''];
const NIL = '00000000-0000-0000-0000-000000000000';
const noon = new Date('2024-06-01T12:00Z');

const cases: [v.ValidatorDecorator, string, unknown[], unknown[]][] = [
  [v.ValidateNonEmpty(), 'is required', ['a', 0, false, [0]], [...EMPTY, ' \u00a0\n', []]],
  [v.ValidateCollectionNotEmpty(), 'must have at least one item', [[1], new Set([1])], [null, [], new Map()]],
  [v.ValidateAccepted(), 'must be accepted', [true], [...EMPTY, false, 'false']],
  [
    v.ValidateEmail(),
    'must be a valid email address',
    [...EMPTY, "o'neil+x@Mail.Example.photography", 'a@bücher.example', 'a@例え.テスト'],
    [
      'a',
      'a@b',
      '@b.co',
      'a@b@c.co',
      'a..b@c.co',
      'a b@c.co',
      'a@b.co\n',
      'a@-b.co',
      'a@b..co',
      'a@1.2.3.4',
      'a@b.co/x',
      `${'a'.repeat(65)}@b.co`,
      5,
    ],
  ],
  [
    v.ValidateUrl(),
    'must be a valid URL starting with http:// or https://',
    [...EMPTY, 'https://example.com/a?b#c', 'HTTP://localhost:3000', 'https://例え.テスト/ü'],
    [
      'example.com',
      'javascript:alert(1)',
      'https:example.com',
      'https:///example.com',
      'https://',
      ' https://example.com',
      'https://exa\tmple.com',
      'https://example.com:99999',
    ],
  ],
  [
    v.ValidateUrl({ protocols: ['mailto:'] }),
    'must be a valid URL starting with mailto:',
    ['mailto:a@example.com'],
    ['mailto:', 'https://example.com'],
  ],
  [v.ValidateRegExp(/\d/g), 'is not in the right format', [...EMPTY, 'a1', 'a1'], ['a', 1]],
  [v.ValidateLength({ min: 2 }), 'must be at least 2 characters', [...EMPTY, 'ab'], ['a', '😀']],
  [v.ValidateLength({ max: 1 }), 'must have at most 1 item', [[], [1]], [[1, 2], new Set([1, 2])]],
  [v.ValidateLength({ exactly: 2 }), 'must be exactly 2 characters', ['😀😀'], ['a', 'abc']],
  [
    v.ValidateRange({ min: -1, max: 10 }),
    'must be between -1 and 10',
    [...EMPTY, -1, 10n, '9.99', '-0.5', 1e-9],
    [11, '10.0000000000000000001', '-1.01', Number.NaN, 'abc', true],
  ],
  [
    v.ValidateRange({ max: 2n ** 53n }),
    'must be at most 9007199254740992',
    [2n ** 53n],
    [2n ** 53n + 1n, '9007199254740993'],
  ],
  [v.ValidateRange({ min: '0.01' }), 'must be at least 0.01', ['0.010', 1e21], [0, '0.009', 1e-7]],
  [
    v.ValidateRange({ max: '2024-06-01' }),
    'must be 2024-06-01 or earlier',
    ['2024-06-01', noon],
    ['2024-06-02', new Date(Number.NaN)],
  ],
  [
    v.ValidateRange({ min: '09:00', max: '17:00' }),
    'must be between 09:00 and 17:00',
    ['17:00:00'],
    ['17:00:01', '08:59:59'],
  ],
  [
    v.ValidateRange({ min: () => noon }),
    'must be 2024-06-01 12:00 UTC or later',
    [new Date(noon), '2024-06-01'],
    [new Date(0)],
  ],
  [v.ValidateParsesAs('integer'), 'must be a whole number', [...EMPTY, ' 12', 12], ['x', 1.5]],
  [
    v.ValidateParsesAs('decimal', { precision: 4, scale: 1 }),
    'must have at most 1 decimal place',
    ['1.5'],
    ['1.55'],
  ],
  [v.ValidateSet(['a', 'b']), 'must be one of: a, b', [...EMPTY, 'a', ['a', 'b']], ['A', ['a', 'c']]],
  [v.ValidateSet(Priority), 'must be one of: Low, Normal, High', [Priority.Normal], ['High', 5]],
  [v.ValidateNotSameValue('admin'), 'must not be "admin"', [...EMPTY, 'ada'], ['admin']],
  [v.ValidateUuid(), 'must be a UUID, such as 123e4567-e89b-12d3-a456-426614174000', [NIL], [NIL.slice(1)]],
  [v.ValidateUuid({ allowNil: false }), 'must not be all zeros', [NIL.replace('0', 'F')], [NIL]],
  [v.ValidateIpAddress(), 'must be a valid IP address', ['127.0.0.1', '::1'], ['256.0.0.1', '::1%lo']],
  [v.ValidateIpAddress({ version: 4 }), 'must be a valid IPv4 address', ['127.0.0.1'], ['::1']],
  [
    v.ValidateCreditCard({ exceptions: ['1111-1'] }),
    'must be a valid card number',
    [...EMPTY, '4111 1111-1111 1111', '378282246310005', '11111'],
    ['4111111111111112', '0000000000000000', '18', ' '],
  ],
  [
    v.ValidateCreditCard({ brands: ['visa', 'mastercard'] }),
    'must be from Visa or Mastercard',
    ['4111111111111111', '2223003122003222'],
    ['378282246310005'],
  ],
];

describe.each(cases.map(([decorator, problem, good, bad]) => ({ decorator, problem, good, bad })))(
  '$problem',
  ({ decorator, problem, good, bad }) => {
    test('is not said of good values', async () => {
      for (const value of good) expect([value, await verdict(decorator, value)]).toEqual([value, []]);
    });

    test('is said of bad values', async () => {
      for (const value of bad)
        expect([value, await verdict(decorator, value)]).toEqual([value, [`Field ${problem}`]]);
    });
  },
);

describe('comparing two properties', () => {
  const table: [v.ValidatorDecorator, unknown, unknown, string?][] = [
    [v.ValidateSameAs('other'), 'a', 'a'],
    [v.ValidateSameAs('other'), '', null],
    [v.ValidateSameAs('other'), noon, new Date(noon)],
    [v.ValidateSameAs('other'), undefined, 'a', 'must match other'],
    [v.ValidateSameAs('other'), '01', '1', 'must match other'],
    [v.ValidateSameAs('other.code'), 'a', { code: 'a' }],
    [v.ValidateSameAs('other.code'), 'a', null, 'must match other code'],
    [v.ValidateNotSameAs('other'), 'a', 'b'],
    [v.ValidateNotSameAs('other'), null, null],
    [v.ValidateNotSameAs('other'), 'a', 'a', 'must differ from other'],
    [v.ValidateIsGreater('other'), '10', '9.5'],
    [v.ValidateIsGreater('other'), 1, null],
    [v.ValidateIsGreater('other'), '1.50', '1.5', 'must be greater than other'],
    [v.ValidateIsGreater('other'), '2024-01-01', '2024-01-02', 'must be after other'],
    [v.ValidateIsGreater('other', { orEqual: true }), noon, new Date(noon)],
    [v.ValidateIsLesser('other'), '-10', '-9'],
    [v.ValidateIsLesser('other'), noon, noon, 'must be before other'],
    [v.ValidateIsLesser('other', { orEqual: true }), 2, 1, 'must be at most other'],
  ];

  test.each(table.map(([decorator, value, other, problem]) => ({ decorator, value, other, problem })))(
    '$value beside $other gives $problem',
    async ({ decorator, value, other, problem }) => {
      expect(await verdict(decorator, value, other)).toEqual(problem ? [`Field ${problem}`] : []);
    },
  );

  test('the other property is checked at compile time, and named as people know it', async () => {
    class SignUp {
      @v.FriendlyName('PIN') code = '1';
      @v.ValidateSameAs('code') repeat = '2';
      // @ts-expect-error -- there is no such property
      @v.ValidateSameAs('cod') typo?: string;
    }
    expect(await messagesOf(new SignUp())).toEqual(['Repeat must match PIN']);
  });
});

test('a URL with an accented host stays valid however often it is checked', async () => {
  const subject = new (classWith(v.ValidateUrl()))('https://bücher.example/ü');
  let refusals = 0;
  for (let run = 0; run < 30_000; run++) refusals += (await v.validate(subject)) ? 0 : 1;
  expect(refusals).toBe(0);
});

test('an overlong URL is refused for its length', async () => {
  const url = `https://example.com/${'a'.repeat(8000)}`;
  expect(await verdict(v.ValidateUrl(), url)).toEqual(['Field must be at most 8000 characters']);
});

test('a group needs one of its properties', async () => {
  class Contact {
    @v.ValidateGroupNotEmpty('reach') phone = '';
    @v.ValidateGroupNotEmpty('reach') email = ' ';
    name = 'Ada';
  }
  const contact = new Contact();
  expect(await messagesOf(contact)).toEqual([
    'Phone is required unless email is given',
    'Email is required unless phone is given',
  ]);
  contact.email = 'a@example.com';
  expect(await messagesOf(contact)).toEqual([]);
});

test.each([
  ['a length with no limit', () => v.ValidateLength({})],
  ['lengths the wrong way round', () => v.ValidateLength({ min: 2, max: 1 })],
  ['an exact length with a limit', () => v.ValidateLength({ exactly: 2, max: 3 })],
  ['a range with no limit', () => v.ValidateRange({})],
  ['a range the wrong way round', () => v.ValidateRange({ min: '10', max: '9' })],
  ['a limit that has no order', () => v.ValidateRange({ min: '01/02/2024' })],
  ['an empty set', () => v.ValidateSet([])],
  ['no protocols', () => v.ValidateUrl({ protocols: [] })],
  ['a malformed protocol', () => v.ValidateUrl({ protocols: ['a b'] })],
  ['an unknown brand', () => v.ValidateCreditCard({ brands: ['Visa' as never] })],
  ['an unknown phase', () => v.ValidateEmail({ on: 'insert' as never })],
  ['a schema that is not one', () => v.ValidateWith({} as never)],
  ['a static member', () => v.ValidateEmail()(Date, 'now')],
  ['standard decorators', () => v.ValidateEmail()(undefined as never, { kind: 'field' } as never)],
])('%s is refused when it is declared', (_, declare) => {
  expect(declare).toThrow(InvalidArgumentError);
});
