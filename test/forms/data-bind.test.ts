import { errorsOf, Field, ValidateNonEmpty, ValidateRange } from 'railkeep';
import { describe, expect, test } from 'vitest';
import { multipart, startBinding } from './helpers.js';

class Guest {
  @Field('string') name!: string;
  @Field('integer', { nullable: true }) @ValidateRange({ max: 120 }) age!: number | null;
}

class Booking {
  @Field('string') @ValidateNonEmpty({ message: 'Say where' }) hotel!: string;
  @Field('integer') nights = 1;
  @Field('boolean') breakfast!: boolean;
  @Field('integer', { list: true }) rooms!: number[];
  @Field(() => Guest, { nullable: true }) payer!: Guest | null;
  @Field(() => Guest, { list: true }) guests!: Guest[];
  isConfirmed = false;
}

describe('@DataBind', () => {
  test('fills fields, lists and inner objects, and nothing that has no @Field', async () => {
    const { post } = await startBinding(Booking);
    const { value, errors } = await post(
      'x.hotel=Ritz&x.rooms[]=&x.rooms[]=4&x.rooms[]=2&x.payer.name=Ann&x.guests[7].name=Bo&x.guests[3][name]=Cy&x.isConfirmed=1',
    );
    expect(errors).toEqual([]);
    expect(value).toEqual({
      hotel: 'Ritz',
      nights: 1,
      breakfast: false,
      rooms: [4, 2],
      payer: { name: 'Ann', age: null },
      guests: [
        { name: 'Bo', age: null },
        { name: 'Cy', age: null },
      ],
      isConfirmed: false,
    });
    expect(value.guests[0]).toBeInstanceOf(Guest);
  });

  test("requires a field that has no value, in its own rule's words", async () => {
    const { post } = await startBinding(Booking);
    expect((await post('')).errors).toEqual(['Say where']);
    expect((await post('x.hotel=Ritz&x.nights=')).errors).toEqual(['Nights is required']);
  });

  test('validates inner objects, under their paths', async () => {
    const { post } = await startBinding(Booking);
    const { value } = await post(
      'x.hotel=Ritz&x.rooms=a&x.payer.age=3&x.guests[0].name=Bo&x.guests[0].age=200',
    );
    expect(errorsOf(value).toJSON()).toEqual([
      { property: 'payer.name', message: 'Payer: Name is required' },
      { property: 'guests[0].age', message: 'Guests 1: Age must be at most 120' },
      { property: 'rooms', message: 'Rooms has a value that must be a whole number' },
    ]);
  });

  test('leaves out what exclude names', async () => {
    const { post } = await startBinding(Booking, { exclude: ['nights', 'payer.age'] });
    const { value } = await post('x.nights=9&x.payer.name=Ann&x.payer.age=3');
    expect([value.nights, value.payer?.age]).toEqual([1, undefined]);
  });

  test.each([
    [undefined, ['body', 2]],
    ['form', ['body', 1]],
    ['query', ['query', 2]],
    [
      ['route', 'query'],
      ['route', 2],
    ],
  ] as const)('takes its values from %j', async (from, expected) => {
    const { post } = await startBinding(Booking, { from }, { path: '/bind/:hotel' });
    const { value } = await post('x.hotel=body', {}, '/bind/route?x.hotel=query&x.nights=2');
    expect([value.hotel, value.nights]).toEqual(expected);
  });

  test.each([20, 21, 22, 1001])('makes an array of %i items', async (count) => {
    const { post } = await startBinding(Booking);
    const rooms = Array.from({ length: count }, (_, at) => at);
    expect((await post(rooms.map((room) => `x.rooms[${room}]=${room}`).join('&'))).value.rooms).toEqual(
      rooms,
    );
    expect((await post(rooms.map((room) => `x.rooms[]=${room}`).join('&'))).value.rooms).toEqual(rooms);
  });

  test('allocates nothing for a huge index', async () => {
    const { post } = await startBinding(Booking);
    const { value } = await post('x.rooms[4294967294]=1&x.guests[99999999999999999999].name=Bo');
    expect([value.rooms, value.guests.length]).toEqual([[1], 1]);
  });

  test('gives __proto__ and its kin no meaning', async () => {
    const { post, json } = await startBinding(Booking);
    const names = [
      '__proto__.a',
      'x.__proto__.a',
      'x[constructor][prototype][a]',
      'x.payer.__proto__.a',
      'x.guests[__proto__].a',
    ];
    const posted = await post(`${names.map((name) => `${name}=1`).join('&')}&x.guests.length=5`);
    const sent = await json(
      '{"x":{"__proto__":{"a":1},"constructor":{"prototype":{"a":1}}},"x.__proto__.a":1}',
    );
    for (const { value } of [posted, sent])
      expect([Object.getPrototypeOf(value), 'a' in value, 'a' in {}]).toEqual([
        Booking.prototype,
        false,
        false,
      ]);
  });
});

describe('limits', () => {
  const limits = { fields: 3, depth: 3, bodyBytes: 200 };

  test.each([
    [
      'limits.fields',
      413,
      [
        ['a', ''],
        ['b', ''],
        ['c', ''],
        ['d', ''],
      ],
    ],
    ['limits.depth', 400, [['a.b[c].d', '']]],
    [
      'limits.bodyBytes',
      413,
      [
        ['a', 'x'.repeat(150)],
        ['b', 'x'.repeat(150)],
      ],
    ],
  ] as [string, number, [string, string][]][])(
    'past %s, every kind of form gets a %i that names it',
    async (name, status, pairs) => {
      const { post, send } = await startBinding(Booking, {}, { settings: { limits } });
      const refusal = { status, body: expect.stringContaining(name) };
      const text = new URLSearchParams(pairs).toString();
      expect(await post(text)).toMatchObject(refusal);
      expect(await send('application/x-www-form-urlencoded; charset=latin1', text)).toMatchObject(refusal);
      expect(await send(...(await multipart(pairs)))).toMatchObject(refusal);
    },
  );
});
