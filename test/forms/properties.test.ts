import fc from 'fast-check';
import { beforeEach, describe, expect, test } from 'vitest';
import { rowsOf, useModels } from '../support/records.js';
import { postedBy } from '../support/rendered-form.js';
import { multipart, startForms, startShop } from './helpers.js';
import { SHOP, stockShop } from './shop.js';
import { anySpecimen, SPECIMEN_MODELS, SPECIMEN_VIEW, SpecimensController } from './specimen.js';

useModels([...SHOP, ...SPECIMEN_MODELS]);

describe('any record, rendered as a form and bound back', () => {
  test.each([
    ['en', 'UTC'],
    ['de', 'Europe/Berlin'],
    ['ar-EG', 'America/St_Johns'],
  ])('changes nothing (%s, %s)', async (locale, timeZone) => {
    const files = { 'views/specimens/edit.eta': SPECIMEN_VIEW };
    const { visitor, writes } = await startForms({
      classes: [SpecimensController],
      files,
      settings: { locale, timeZone },
    });
    const untouchedFormWritesNothing = fc.asyncProperty(anySpecimen, async (build) => {
      const specimen = build();
      await specimen.save();
      const url = `/specimens/${specimen.id}`;
      const response = await visitor.post(url, postedBy(await visitor.read(url)));
      expect([response.body, writes()]).toEqual(['[]', []]);
    });
    await fc.assert(untouchedFormWritesNothing, { seed: 4, numRuns: 40 });
  });
});

describe('arbitrary names and values', () => {
  beforeEach(stockShop);

  const WORDS =
    `id version title paid createdAt invoiceName customer name active tags lines order product quantity
    position price wrapped gift message shipping street codes due pickUp day invoice _delete _present _position
    _spare _key __proto__ constructor prototype errors save length 0 1 -1 1e9 `.split(/\s+/);
  const junk = fc.string({ unit: 'binary', maxLength: 8 });
  const word = fc.oneof({ arbitrary: fc.constantFrom(...WORDS), weight: 12 }, { arbitrary: junk, weight: 1 });
  const step = fc.tuple(word, fc.boolean()).map(([name, dotted]) => (dotted ? `.${name}` : `[${name}]`));
  const under = fc.constantFrom(
    '',
    '',
    '.lines[0]',
    '.lines[1]',
    '.customer',
    '.tags[0]',
    '.gift',
    '.shipping',
    '.lines[0].product',
  );
  const name = fc
    .tuple(under, fc.array(step, { maxLength: 2 }))
    .map(([start, steps]) => `order${start}${steps.join('')}`);
  const text = fc.oneof(
    fc.constantFrom(
      '',
      '0',
      '1',
      '1',
      '2',
      '3',
      '2147483648',
      '1,5',
      '2024-02-30',
      '0000-01-01T00:00',
      '[]',
      '\0',
    ),
    junk,
  );
  const pairs = fc.array(fc.tuple(name, text), { maxLength: 6 });
  const { json } = fc.letrec<{ json: unknown }>((tie) => ({
    json: fc.oneof(
      { maxDepth: 3 },
      text,
      fc.constantFrom(null, true, 0, 1, 2, 3, 1e300, -0.5, '\uD800'),
      fc.array(tie('json'), { maxLength: 3 }),
      fc.dictionary(word, tie('json'), { maxKeys: 3 }),
    ),
  }));
  const ROW = [
    ['order.lines[0].id', '1'],
    ['order.lines[1].product', '1'],
  ] as [string, string][];

  /** All that no request may change. */
  const guarded = () =>
    Promise.all(
      [
        'select id, paid, created_at, invoice_name from orders order by id',
        'select * from orders where id = 2',
        'select * from lines where order_id = 2 or id = 3',
        'select count(*) from orders where customer_id = 3',
        ...['customers', 'tags', 'products'].map((table) => `select * from ${table} order by id`),
      ].map(rowsOf),
    );

  test.each(['a form', 'multipart', 'JSON'])(
    'in %s never give a 500 or touch a field outside allow',
    async (kind) => {
      const { visitor, logs } = await startShop();
      const [before, token] = [await guarded(), await visitor.token()];
      const statuses = new Set<number>();
      async function bodyOf(
        fields: [string, string][],
        object: object,
      ): Promise<readonly [string, string | Buffer]> {
        if (kind === 'JSON') return ['application/json', JSON.stringify({ order: { ...object, id: 1 } })];
        const all: [string, string][] = [['order.id', '1'], ...ROW, ...fields];
        return kind === 'multipart'
          ? multipart(all)
          : ['application/x-www-form-urlencoded', new URLSearchParams(all).toString()];
      }
      const isHarmless = fc.asyncProperty(
        pairs,
        fc.dictionary(word, json, { maxKeys: 4 }),
        async (fields, object) => {
          const [type, body] = await bodyOf(fields, object);
          const { statusCode } = await visitor.send(
            'POST',
            '/orders/submit',
            { 'content-type': type, 'x-csrf-token': token },
            body,
          );
          statuses.add(statusCode);
          expect(logs.filter(({ level }) => level >= 50)).toEqual([]);
          expect(statusCode).toBeLessThan(500);
          await rowsOf('delete from lines where id > 3');
          await rowsOf(
            'insert into lines overriding system value select 1, 2, null, null, false, 10, 1, 1 on conflict do nothing',
          );
        },
      );
      await fc.assert(isHarmless, { seed: 4, numRuns: 150 });
      expect(await guarded()).toEqual(before);
      expect([...statuses]).toEqual(expect.arrayContaining([303, 422]));
      expect(Object.keys(Object.prototype)).toEqual([]);
    },
  );
});
