import { ARDataBind, Controller, Post } from 'railkeep';
import { beforeEach, describe, expect, test } from 'vitest';
import { rowsOf, useModels } from '../support/records.js';
import { controlOf, controlsOf, elementsOf, textsOf } from '../support/rendered-form.js';
import { startForms, startShop } from './helpers.js';
import { Customer, EDITABLE, Order, SHOP, stockShop } from './shop.js';

useModels(SHOP);
beforeEach(stockShop);

const linesOf = (order: number) =>
  rowsOf(`select id, product_id, quantity from lines where order_id = ${order} order by position`);
const tagIds = async () => (await rowsOf('select tag_id from orders_tags order by 1')).flat();

describe('an edit form', () => {
  test('writes nothing when it is submitted untouched', async () => {
    const { edit, writes } = await startShop();
    expect((await edit()).statusCode).toBe(303);
    expect(writes()).toEqual([]);
  });

  test('saves a new record with its rows, tags and embedded value', async () => {
    const { visitor, resubmit } = await startShop();
    const response = await resubmit(await visitor.read('/orders/new'), {
      'order.title': 'Third',
      'order.customer': '2',
      'order.tags': ['1', '3'],
      'order.shipping.street': 'High Street',
      'order.codes': 'A1',
      'order.gift.message': 'Enjoy',
      'order.lines[0].product': '3',
    });
    expect(response.headers.location).toBe('/orders/3');
    const order = await Order.query().with('tags', 'gift').find(3);
    expect(order).toMatchObject({
      title: 'Third',
      shipping: { street: 'High Street', postcode: null },
      codes: ['A1'],
    });
    expect([order.customer.id, order.tags.value.length, order.gift.value?.message]).toEqual([2, 2, 'Enjoy']);
    expect(await linesOf(3)).toEqual([[4, 3, 1]]);
  });

  test('turns a value off, and empties a collection, when nothing is ticked', async () => {
    const { edit } = await startShop();
    await edit({ 'order.urgent': [], 'order.tags': [] });
    expect([(await Order.find(1)).urgent, await tagIds()]).toEqual([false, []]);
  });

  test('leaves alone what was not on it', async () => {
    const { visitor } = await startShop();
    await visitor.submit('/orders/submit', { 'order.id': '1', 'order.title': 'Renamed' });
    expect(await Order.find(1)).toMatchObject({ title: 'Renamed', urgent: true, notes: 'Ring twice' });
    expect([await tagIds(), (await linesOf(1)).length]).toEqual([[1, 2], 2]);
  });

  test('makes no phantom row of a checkbox in a row', async () => {
    const { edit } = await startShop();
    await edit({ 'order.lines[1].wrapped': '1' });
    expect(await rowsOf('select id, wrapped from lines where order_id = 1 order by id')).toEqual([
      [1, false],
      [2, true],
    ]);
  });

  test('clears an optional field, and an embedded value whose fields are all emptied', async () => {
    const { edit } = await startShop();
    await edit({ 'order.shipping.street': 'High Street' });
    await edit({ 'order.notes': '', 'order.shipping.street': '' });
    expect(await Order.find(1)).toMatchObject({ notes: null, shipping: null });
  });

  test('comes back with every typed value and a message at each field, and changes nothing', async () => {
    const { edit, writes } = await startShop();
    const { statusCode, body } = await edit({
      'order.title': ' ',
      'order.notes': '</textarea><b>typed',
      'order.due': 'soon',
      'order.tags': '3',
      'order.shipping.postcode': 'far too long a code',
      'order.lines[0]._delete': '1',
      'order.lines[1].quantity': 'many',
      'order.lines[2].quantity': '4',
    });
    expect([statusCode, writes()]).toEqual([422, []]);
    expect(textsOf(body, 'field-error')).toEqual([
      'Title is required',
      'Due must be a date, such as 2024-12-31',
      'Street is required',
      'Postcode must be at most 10 characters',
      'Quantity must be a whole number',
      'Product is required',
    ]);
    expect(controlOf(body, 'order.notes').text).toBe('</textarea><b>typed');
    expect(controlOf(body, 'order.due').attributes).toMatchObject({
      type: 'text',
      value: 'soon',
      'aria-invalid': 'true',
    });
    expect(controlOf(body, 'order.lines[1].quantity').attributes.value).toBe('many');
    expect(controlOf(body, 'order.lines[0]._delete').attributes).toHaveProperty('checked');
    expect(controlsOf(body, 'order.tags').map(({ attributes }) => 'checked' in attributes)).toEqual([
      false,
      false,
      true,
    ]);
    const elements = elementsOf(body);
    const targets = elements
      .filter(({ tag }) => tag === 'a')
      .map(({ attributes }) => attributes.href!.slice(1));
    const invalid = elements
      .filter(({ attributes }) => attributes['aria-invalid'])
      .map(({ attributes }) => attributes.id);
    expect(new Set(targets)).toEqual(new Set(invalid));
  });

  test('saves what was kept once it is mended', async () => {
    const { edit, resubmit } = await startShop();
    const refused = await edit({
      'order.title': '',
      'order.lines[0]._delete': '1',
      'order.lines[2].product': '3',
    });
    expect((await resubmit(refused.body, { 'order.title': 'Mended' })).statusCode).toBe(303);
    expect(await linesOf(1)).toEqual([
      [2, 2, 5],
      [4, 3, 1],
    ]);
  });

  test('puts rows in the order of their positions', async () => {
    const { edit } = await startShop();
    await edit({ 'order.lines[1]._position': '1' });
    expect((await linesOf(1)).map(([id]) => id)).toEqual([2, 1]);
    await edit({ 'order.lines[2].product': '3', 'order.lines[2]._position': '2' });
    expect((await linesOf(1)).map(([id]) => id)).toEqual([2, 4, 1]);
  });

  test('keeps a reference that its scope would not offer now', async () => {
    await Customer.query().where({ id: 1 }).updateAll({ active: false });
    const { edit } = await startShop();
    expect((await edit({ 'order.title': 'Renamed' })).statusCode).toBe(303);
  });
});

describe('a stale edit', () => {
  test('comes back with a conflict message and the typed text, and can then be saved', async () => {
    const { visitor, edit, resubmit } = await startShop();
    const page = await visitor.read('/orders/1');
    await edit({ 'order.title': 'Theirs' });
    const stale = await resubmit(page, { 'order.title': 'Mine' });
    expect(stale.statusCode).toBe(422);
    expect(textsOf(stale.body, 'form-errors')).toEqual([
      expect.stringContaining('Someone else changed this'),
    ]);
    expect(controlOf(stale.body, 'order.title').attributes.value).toBe('Mine');
    expect((await Order.find(1)).title).toBe('Theirs');
    await resubmit(stale.body);
    expect(await Order.find(1)).toMatchObject({ title: 'Mine', version: 3 });
  });

  test('shows the conflict on a form that has no summary', async () => {
    const view = `<%= form.open() %><%= form.field('order.title') %><%= form.close() %>`;
    const { edit } = await startShop({ files: { 'views/orders/edit.eta': view } });
    expect((await edit({ 'order.version': '7' })).body).toContain('Someone else changed this');
  });

  test('comes back as the form for the second of two that are sent at once', async () => {
    const { visitor, resubmit } = await startShop();
    const page = await visitor.read('/orders/1');
    const responses = await Promise.all(
      ['A', 'B', 'C'].map((title) => resubmit(page, { 'order.title': title })),
    );
    expect(responses.map(({ statusCode }) => statusCode).sort((a, b) => a - b)).toEqual([303, 422, 422]);
  });

  test('keeps what was typed in a row that someone else has removed', async () => {
    const { visitor, resubmit } = await startShop();
    const page = await visitor.read('/orders/1');
    await rowsOf('delete from lines where id = 2');
    const refused = await resubmit(page, { 'order.lines[1].quantity': '8' });
    expect(textsOf(refused.body, 'field-error')).toEqual(['Lines has a row that no longer exists']);
    await resubmit(refused.body);
    expect(await linesOf(1)).toEqual([
      [1, 1, 2],
      [4, 2, 8],
    ]);
  });
});

describe('a rejected form', () => {
  const fields = {
    'order.id': '1',
    'order.title': '',
    'order.tags._present': '1',
    'order.lines[0].id': '1',
    'order.lines[0].quantity': '9',
    'order.lines[1].id': '2',
    'order.lines[1]._delete': '1',
    'order.lines[2].product': '3',
  };

  test.each([undefined, 'auto'] as const)(
    'changes nothing although something else is saved (flush: %s)',
    async (flush) => {
      class AuditController extends Controller {
        @Post()
        async index(@ARDataBind('order', EDITABLE) order: Order) {
          await order.isValid();
          await Customer.create({ name: 'Audit' });
          return this.text(String(await Customer.count()));
        }
      }
      const { visitor, writes } = await startForms({ classes: [AuditController], flush });
      expect((await visitor.submit('/audit', fields)).body).toBe('4');
      expect(writes()).toEqual([expect.stringContaining('"customers"')]);
    },
  );

  test('cannot be saved by an action that does not ask whether it is valid', async () => {
    class CarelessController extends Controller {
      @Post()
      async index(@ARDataBind('order', EDITABLE) order: Order) {
        await order.save();
        return this.empty();
      }
    }
    const { visitor } = await startForms({ classes: [CarelessController] });
    const response = await visitor.submit(
      '/careless',
      { 'order.id': '1', 'order.due': 'x' },
      { accept: 'application/json' },
    );
    expect([response.statusCode, response.json().errors]).toEqual([
      422,
      [{ path: 'order.due', message: 'Due must be a date, such as 2024-12-31' }],
    ]);
  });
});

describe('a JSON client', () => {
  test('uses the same action', async () => {
    const { visitor } = await startShop();
    const lines = [{ id: 2, quantity: 6 }, { id: 1, _delete: true }, { product: { id: 3 } }];
    const response = await visitor.postJson('/orders/submit', {
      order: { id: 1, notes: null, urgent: false, customer: 2, tags: [], lines },
    });
    expect(response.statusCode).toBe(303);
    expect(await Order.find(1)).toMatchObject({ title: 'First', notes: null, urgent: false });
    expect([await tagIds(), await linesOf(1)]).toEqual([
      [],
      [
        [2, 2, 6],
        [4, 3, 1],
      ],
    ]);
  });

  test('gets problem details with the path that it sent for each field', async () => {
    const { visitor } = await startShop();
    const lines = [
      { id: 1, _delete: true },
      { id: 2, quantity: 0 },
    ];
    const response = await visitor.postJson('/orders/submit', { order: { id: 1, title: null, lines } });
    expect([response.statusCode, response.headers['content-type']]).toEqual([
      422,
      'application/problem+json; charset=utf-8',
    ]);
    expect(response.json()).toMatchObject({
      code: 'E_VALIDATION',
      errors: [
        { path: 'order.title', message: 'Title is required' },
        { path: 'order.lines[1].quantity', message: 'Lines 2: Quantity must be between 1 and 999' },
      ],
    });
  });

  test('gets a 409 for an old version', async () => {
    const { visitor } = await startShop();
    const response = await visitor.postJson('/orders/submit', {
      order: { id: 1, version: 5, title: 'Late' },
    });
    expect(response.json()).toMatchObject({
      status: 409,
      code: 'E_STALE_RECORD',
      errors: [{ path: 'order.version' }],
    });
  });

  test.each([{ title: 'Bare' }, { order: 'text' }, { order: [1] }])(
    'is told where the fields go when it sends %j',
    async (body) => {
      const { visitor } = await startShop();
      const response = await visitor.postJson('/orders/submit', body);
      expect(response.json()).toMatchObject({
        status: 400,
        detail: 'Send the fields in an object named "order".',
      });
    },
  );
});
