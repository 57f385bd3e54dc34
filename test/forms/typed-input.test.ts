import { Controller, Field, Param, Post } from 'railkeep';
import { describe, expect, test } from 'vitest';
import { startApp } from '../support/web.js';
import { multipart, startBinding } from './helpers.js';

const nullable = { nullable: true };

class Entry {
  @Field('string', nullable) firstName!: string | null;
  @Field('text', nullable) notes!: string | null;
  @Field('password', nullable) secret!: string | null;
  @Field('string', nullable) newPassword!: string | null;
  @Field('boolean', nullable) flag!: boolean | null;
  @Field('enum', { values: ['draft', 'onHold'], nullable: true }) status!: string | null;
  @Field('integer', nullable) count!: number | null;
  @Field('bigint', nullable) big!: bigint | null;
  @Field('float', nullable) ratio!: number | null;
  @Field('decimal', { precision: 10, scale: 2, nullable: true }) price!: string | null;
  @Field('date', nullable) due!: string | null;
  @Field('time', nullable) opens!: string | null;
  @Field('datetime', nullable) at!: Date | null;
  @Field('json', nullable) data!: unknown;
}

const FILES = { 'locales/de.json': '{}', 'locales/fr.json': '{}', 'locales/it.json': '{}' };
const start = (settings = {}) => startBinding(Entry, {}, { files: FILES, settings });

async function read(language: string, name: keyof Entry, text: string, settings = {}) {
  const { value, errors } = await (
    await start(settings)
  ).post({ [`x.${name}`]: text }, { 'accept-language': language });
  return errors[0] ?? value[name];
}

describe('text as people type it', () => {
  test.each<[string, keyof Entry, string, unknown]>([
    ['en', 'firstName', ' \u00A0Zoë 🎉 李\u200B\t', 'Zoë 🎉 李'],
    ['en', 'firstName', '\u00A0 ', null],
    ['en', 'notes', 'one\r\ntwo\rthree\r\n', 'one\ntwo\nthree'],
    ['en', 'secret', ' as typed ', ' as typed '],
    ['en', 'newPassword', '  ', '  '],
    ['en', 'flag', ' ON ', true],
    ['en', 'flag', 'Yes', true],
    ['en', 'flag', 'off', false],
    ['en', 'flag', 'false', false],
    ['en', 'flag', '0', false],
    ['en', 'status', 'ONHOLD', 'onHold'],
    ['en', 'count', '１２３', 123],
    ['en', 'count', '١٢٣', 123],
    ['en', 'count', '12,345', 12_345],
    ['en', 'big', '9979174442646823', 9_979_174_442_646_823n],
    ['en', 'price', '1,234.50', '1234.50'],
    ['en', 'price', '12,345', '12345.00'],
    ['en', 'ratio', '1.234', 1.234],
    ['en-IN', 'price', '12,34,567.5', '1234567.50'],
    ['de', 'price', '1.234,50', '1234.50'],
    ['de', 'price', '125,00', '125.00'],
    ['de', 'price', '12.5', '12.50'],
    ['de', 'price', '1.234', '1234.00'],
    ['de', 'count', '1.234', 1234],
    ['de', 'ratio', '1,234', 1.234],
    ['de-CH', 'price', '1’234.50', '1234.50'],
    ['fr', 'price', '−1\u202F234,5', '-1234.50'],
    ['nl', 'price', '1.234,50', '1234.50'],
    ['en-US', 'due', '1/2/2024', '2024-01-02'],
    ['en-GB', 'due', '1/2/2024', '2024-02-01'],
    ['de', 'due', '01. 02. 2024', '2024-02-01'],
    ['en', 'due', '13/02/2024', '2024-02-13'],
    ['ja', 'due', '２０２４年２月１日', '2024-02-01'],
    ['en', 'opens', '12:05 am', '00:05:00'],
    ['en-US', 'at', '1/2/2024, 2:30 PM', new Date('2024-01-02T14:30Z')],
    ['de', 'at', '1.2.2024 14:30', new Date('2024-02-01T14:30Z')],
    ['en', 'at', '2024-09-11T14:20+0200', new Date('2024-09-11T12:20Z')],
  ])('in %s, %s reads %j', async (language, name, text, expected) => {
    expect(await read(language, name, text)).toEqual(expected);
  });

  test.each<[string, keyof Entry, string, string]>([
    ['en', 'flag', 'maybe', 'Flag must be yes or no'],
    ['en', 'count', '0x10', 'Count must be a whole number'],
    ['en', 'count', '1,5', 'Count must be a whole number'],
    ['en', 'ratio', 'NaN', 'Ratio must be a number, such as 1234.5'],
    ['en', 'price', '0.001', 'Price must have at most 2 decimal places'],
    ['en', 'price', '1.234,50', 'Price must be a number written like 1,234.5'],
    ['en', 'price', '1,23,4', 'Price must be a number written like 1,234.5'],
    ['it', 'price', '1,234.50', 'Price must be a number written like 1.234,5'],
    ['it', 'ratio', '1.234', 'Ratio could mean 1234 or 1,234; write the one that you mean'],
    ['nl', 'ratio', '1,234', 'Ratio could mean 1234 or 1.234; write the one that you mean'],
    ['en', 'due', '01/02/2024', 'Due could mean 2024-02-01 or 2024-01-02; write the one that you mean'],
    ['en-US', 'due', '13/02/2024', 'Due must be a date that exists'],
    ['en-GB', 'due', '1/2/24', 'Due must have a year of four digits'],
    ['en', 'firstName', 'a\0b', 'First name must not contain a null character'],
  ])('in %s, %s refuses %j and names the cause', async (language, name, text, message) => {
    expect(await read(language, name, text)).toBe(message);
  });

  test('finds a field by its name in any letter case and notation', async () => {
    const { value } = await (await start()).post('X.FIRSTNAME=a&x[Notes]=b&x.new_password=c');
    expect(value).toMatchObject({ firstName: 'a', notes: 'b', newPassword: 'c' });
  });

  test('takes a checkbox with a hidden twin on either side, but no two values for one field', async () => {
    const { post } = await start();
    expect((await post('x.flag=0&x.flag=1')).value.flag).toBe(true);
    expect((await post('x.flag=true&x.flag=false')).value.flag).toBe(true);
    expect((await post('x.count=1&x.count=2')).errors).toEqual(['Count must be given only once']);
    expect((await post('x.flag=no&x.flag=maybe')).errors).toEqual(['Flag must be given only once']);
  });

  test('joins a date that is posted in parts', async () => {
    const { post } = await start();
    const { value } = await post(
      'x.due.day=1&x.due.month=2&x.due.year=2024&x.atYear=2024&x.atMonth=3&x.atDay=4&x.atHour=5',
    );
    expect(value).toMatchObject({ due: '2024-02-01', at: new Date('2024-03-04T05:00Z') });
    expect((await post('x.due.day=30&x.due.month=2&x.due.year=2024')).errors).toEqual([
      'Due must be a date that exists',
    ]);
    expect((await post('x.due.day=1&x.due.month=2&x.due.year=24')).errors).toEqual([
      'Due must have a year of four digits',
    ]);
    expect((await post('x.due.day=&x.due.month=&x.due.year=')).value.due).toBeNull();
  });
});

describe('a date and time', () => {
  const berlin = (text: string) => read('en', 'at', text, { timeZone: 'Europe/Berlin' });

  test('is read in the stated zone', async () => {
    expect(await berlin('2024-07-01T12:00:30')).toEqual(new Date('2024-07-01T10:00:30Z'));
    expect(await berlin('2024-01-01T12:00')).toEqual(new Date('2024-01-01T11:00Z'));
  });

  test('is refused where the clocks skip it or repeat it', async () => {
    expect(await berlin('2024-03-31T02:30')).toBe(
      'At does not exist in Europe/Berlin, as the clocks go forward then',
    );
    expect(await berlin('2024-10-27T02:30')).toBe(
      'At happens twice in Europe/Berlin, as the clocks go back; add +02:00 or +01:00',
    );
    expect(await berlin('2024-10-27T02:30+01:00')).toEqual(new Date('2024-10-27T01:30Z'));
  });
});

describe('a body', () => {
  const FORM = 'application/x-www-form-urlencoded';

  test('gives the same values as a form, as multipart and as JSON', async () => {
    const { post, send, json } = await start();
    const fields = { firstName: ' Ann ', notes: '', count: '7', flag: 'no', due: '2024-02-01' };
    const pairs = Object.entries(fields).map(([name, text]): [string, string] => [`x.${name}`, text]);
    const { value } = await post(Object.fromEntries(pairs));
    expect(value).toMatchObject({ firstName: 'Ann', notes: null, count: 7, flag: false });
    expect((await send(...(await multipart(pairs)))).value).toEqual(value);
    expect((await json({ x: fields })).value).toEqual(value);
    expect((await json(Object.fromEntries(pairs))).value).toEqual(value);
  });

  test.each([
    [`${FORM}; charset=windows-1252`, 'x.firstName=Zo%EB+%80', 'Zoë €'],
    [`${FORM};charset="ISO-8859-1"`, Buffer.from('x.firstName=Zoë', 'latin1'), 'Zoë'],
    [`${FORM}; charset=Shift_JIS`, 'x.firstName=%95%5C%83A', '表ア'],
    [FORM, '_charset_=windows-1251&x.firstName=%DF', 'Я'],
    [FORM, '\uFEFFx.firstName=Zoë', 'Zoë'],
    ['application/json', '\uFEFF{"x":{"firstName":"Zoë"}}', 'Zoë'],
    ['application/json; charset=iso-8859-1', Buffer.from('{"x":{"firstName":"Zoë"}}', 'latin1'), 'Zoë'],
    ['application/json; charset=utf-16le', Buffer.from('{"x":{"firstName":"Zoë"}}', 'utf16le'), 'Zoë'],
  ])('is read as %s', async (type, body, expected) => {
    expect((await (await start()).send(type, body)).value.firstName).toBe(expected);
  });

  test('is refused, with the cause, when its bytes are not in the charset that it names', async () => {
    const { send } = await start();
    expect(await send(FORM, 'x.firstName=Zo%EB')).toMatchObject({
      status: 400,
      body: expect.stringContaining('not UTF-8'),
    });
    expect(await send(`${FORM}; charset=klingon`, 'a=b')).toMatchObject({
      status: 415,
      body: expect.stringContaining('klingon'),
    });
    expect((await send(FORM, Buffer.from('x.firstName=Ann', 'utf16le'))).status).toBe(400);
    const [type, body] = await multipart([['x.firstName', 'Zo?']]);
    body[body.indexOf('?')] = 0xeb;
    expect((await send(type, body)).errors).toEqual([
      'First name has a character that was not sent as UTF-8',
    ]);
    expect((await send(`${type}; charset=iso-8859-1`, body)).value.firstName).toBe('Zoë');
  });

  test('in JSON has plain numbers in every locale, and any value for a json field', async () => {
    const { send } = await start();
    const { value } = await send(
      'application/json',
      '{"x":{"ratio":"1.234","price":12.5,"data":{"a":[1]}}}',
      { 'accept-language': 'de' },
    );
    expect(value).toMatchObject({ ratio: 1.234, price: '12.50', data: { a: [1] } });
  });

  test('in JSON may not have a number that was rounded on its way in, or an object for a value', async () => {
    const { json } = await start();
    expect((await json('{"x":{"big":9979174442646823,"count":{"gt":1},"firstName":[]}}')).errors).toEqual([
      'First name must be a single value',
      'Count must be a single value',
      'Big is too large to be sent without quotes',
    ]);
  });
});

test('@Param reads a form by the same rules, and a URL in plain notation', async () => {
  class PayController extends Controller {
    @Post()
    index(
      @Param('name') name: string,
      @Param('password', 'text') password: string,
      @Param('rate', 'float') rate: number,
    ) {
      return this.json([name, password, rate]);
    }
  }
  const { visitor } = await startApp({ classes: [PayController], settings: { locale: 'de' } });
  const fields = { name: ' Ann ', password: ' ' };
  expect((await visitor.submit('/pay', { ...fields, rate: '1.234,5' })).json()).toEqual(['Ann', ' ', 1234.5]);
  expect((await visitor.submit('/pay?rate=1.234', fields)).json()).toEqual(['Ann', ' ', 1.234]);
});
