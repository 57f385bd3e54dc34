import { describe, expect, it } from 'vitest';
import { startAction } from '../support/web-action.js';

async function start(limits = {}) {
  const bodies: any[] = [];
  const app = await startAction(
    (c) => {
      bodies.push(c.request.body);
      return c.empty();
    },
    { mode: 'production', settings: { limits } },
  );
  const token = { 'x-csrf-token': await app.visitor.token() };
  return { ...app, bodies, token, post: (text: string) => app.visitor.post('/act', text, token) };
}

const refusal = (statusCode: number, text: string) => ({ statusCode, body: expect.stringContaining(text) });

describe('a form', () => {
  it('stays flat, with no prototype', async () => {
    const { post, bodies } = await start();
    await post('a[b]=1&a.c=x+y%C3%A9&t=1&t=2&t=3&__proto__=p&bad=%E%&empty');
    expect(Object.getPrototypeOf(bodies[0])).toBeNull();
    expect(Object.entries(bodies[0])).toEqual([
      ['a[b]', '1'],
      ['a.c', 'x yé'],
      ['t', ['1', '2', '3']],
      ['__proto__', 'p'],
      ['bad', '%E%'],
      ['empty', ''],
    ]);
  });

  it('may have 1,000 rows of 5 fields', async () => {
    const { post, bodies } = await start();
    await post(Array.from({ length: 5000 }, (_, index) => `order.lines[${index}].name=value`).join('&'));
    expect(Object.keys(bodies[0])).toHaveLength(5000);
  });

  it('is refused past a limit, which is named', async () => {
    const { post } = await start({ fields: 3, bodyBytes: 50 });
    expect((await post('a=1&a=2&a=3')).statusCode).toBe(204);
    expect(await post('a=1&a=2&a=3&a=4')).toMatchObject(refusal(413, 'more than 3 fields (limits.fields)'));
    expect(await post('a'.repeat(51))).toMatchObject(refusal(413, 'larger than 50 bytes (limits.bodyBytes)'));
  });
});

describe('JSON', () => {
  it.each([
    ['a byte-order mark', '\uFEFF{"a":"é"}', 'application/json'],
    ['UTF-16', Buffer.from('\uFEFF{"a":"é"}', 'utf16le'), 'application/json'],
    ['a type with a suffix and a charset', '{"a":"é"}', 'Application/merge-patch+JSON; charset=UTF-8'],
    ['a __proto__ key, which is dropped', '{"a":"é","__proto__":{"admin":true}}', 'application/json'],
  ])('may have %s', async (_, body, type) => {
    const { visitor, bodies } = await start();
    await visitor.postJson('/act', body, type);
    expect(bodies.map(Object.entries)).toEqual([[['a', 'é']]]);
  });

  it.each(['', 'null', '7'])('may be %j', async (body) => {
    expect((await (await start()).visitor.postJson('/act', body)).statusCode).toBe(204);
  });

  it.each([
    ['{"a":', 400, 'not valid JSON'],
    [Buffer.from('"é"', 'latin1'), 400, 'not UTF-8'],
    ['['.repeat(100_000) + ']'.repeat(100_000), 400, 'limits.depth'],
    [JSON.stringify(Array.from({ length: 10_001 }, () => 0)), 413, 'limits.fields'],
  ])('is refused with the cause (%#)', async (body, status, text) => {
    expect(await (await start()).visitor.postJson('/act', body)).toMatchObject(refusal(status, text));
  });
});

describe('another type of body', () => {
  it.each(['application/xml', 'nonsense'])('gives 415 for %s', async (type) => {
    const { visitor, token } = await start();
    expect(await visitor.send('POST', '/act', { ...token, 'content-type': type }, '<a/>')).toMatchObject(
      refusal(415, 'application/json'),
    );
  });
});

describe('settings', () => {
  it.each([
    [{ feilds: 1 }, 'Did you mean "fields"?'],
    [{ fields: '10' }, 'limits.fields must be a whole number above 0'],
  ])('are checked at boot: %j', async (limits, text) => {
    await expect(start(limits)).rejects.toThrow(text);
  });
});
