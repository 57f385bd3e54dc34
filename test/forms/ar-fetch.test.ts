import {
  ActiveRecord,
  ARFetch,
  type ARFetchOptions,
  Controller,
  Get,
  Model,
  PrimaryKey,
  type Query,
} from 'railkeep';
import { beforeEach, describe, expect, test } from 'vitest';
import { useModels } from '../support/records.js';
import { startForms } from './helpers.js';
import { Customer, Order, SHOP, stockShop } from './shop.js';

@ActiveRecord()
class Ticket extends Model {
  @PrimaryKey('uuid') id!: string;
}

@ActiveRecord()
class Seat extends Model {
  @PrimaryKey('string') row!: string;
  @PrimaryKey('integer') number!: number;
}

useModels([...SHOP, Ticket, Seat]);
beforeEach(stockShop);

async function start(options: ARFetchOptions = {}, key: string | string[] = 'id') {
  class FetchController extends Controller {
    @Get('/one/:id')
    @Get('/one')
    one(@ARFetch(key, options) found: Customer) {
      return this.json(found);
    }

    @Get('/many')
    many(@ARFetch('ids', { type: Customer, ...options }) found: (Customer | null)[]) {
      return this.json(found.map((each) => each?.name ?? null));
    }
  }
  const app = await startForms({ classes: [FetchController] });
  const get = async (url: string) => {
    const response = await app.visitor.get(url);
    return response.statusCode === 200 ? response.json() : response.statusCode;
  };
  return { ...app, get };
}

describe('@ARFetch', () => {
  test('loads by the route, else by the query string', async () => {
    const { get } = await start();
    expect([(await get('/one/1?id=2')).name, (await get('/one?id=2')).name]).toEqual(['Acme', 'Globex']);
  });

  test.each(['', '/9', '/test', '/99999999999999999999', '/1.5', '/%00', '?id=1&id=2', '?id[gt]=0'])(
    'answers 404 for /one%s',
    async (rest) => {
      expect(await (await start()).get(`/one${rest}`)).toBe(404);
    },
  );

  test('answers 404, with no query, for a UUID that is one character short', async () => {
    const { id } = await Ticket.create();
    const { get, statements } = await start({ type: Ticket });
    expect([await get(`/one/${id.slice(1)}`), statements]).toEqual([404, []]);
    expect(await get(`/one/${id.toUpperCase()}`)).toEqual({ id });
  });

  test('finds nothing outside its scope, which sees the request', async () => {
    const scope = (query: Query<Customer>, { request }: any) =>
      query.where({ active: request.query.all === undefined });
    const { get } = await start({ scope });
    expect([await get('/one/3'), await get('/many?ids=1&ids=3'), (await get('/one/3?all')).name]).toEqual([
      404,
      404,
      'Closed',
    ]);
  });

  test('gives null, or a new record, where it is told to', async () => {
    expect(await (await start({ required: false })).get('/one/9')).toBeNull();
    expect(await (await start({ create: true })).get('/one/9')).toEqual({ active: true });
  });

  test('loads relations with it', async () => {
    const order = await (await start({ type: Order, with: ['lines.product'] })).get('/one/2');
    expect(order.lines[0].product.name).toBe('Salt');
  });

  test('loads an array in one query, in the order asked', async () => {
    const { get, statements } = await start({ required: false });
    expect(await get('/many?ids=2&ids=x&ids=1&ids=2')).toEqual(['Globex', null, 'Acme', 'Globex']);
    expect(statements).toHaveLength(1);
    expect([await get('/many?ids[]=3&ids[]=1'), await get('/many')]).toEqual([['Closed', 'Acme'], []]);
  });

  test('takes a name for each part of a composite key', async () => {
    await Seat.create({ row: 'B', number: 4 });
    const { get } = await start({ type: Seat }, ['row', 'id']);
    expect([await get('/one/4?row=B'), await get('/one/4?row=C')]).toEqual([{ row: 'B', number: 4 }, 404]);
  });

  test.each([
    [{ scopes: {} }, 'there is no option "scopes". Did you mean "scope"?'],
    [{ with: ['nam'] }, 'Did you mean "name"?'],
    [{ type: Date }, 'Date is not a record'],
    [{ type: Object }, 'the class cannot be told from the parameter'],
    [{ create: true, required: true }, 'cannot both require a record and create one'],
  ])('fails at boot for %j', async (options, message) => {
    await expect(start(options as ARFetchOptions)).rejects.toThrow(message);
  });
});
