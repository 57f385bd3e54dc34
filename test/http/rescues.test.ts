import {
  BadRequestError,
  Controller,
  ForbiddenError,
  Get,
  HttpError,
  Layout,
  NotFoundError,
  RailkeepError,
  Rescue,
} from 'railkeep';
import { describe, expect, it } from 'vitest';
import { startAction } from '../support/web-action.js';
import { startApp } from '../support/web.js';

const throwing = (error: unknown) => () => {
  throw error;
};

describe('@Rescue', () => {
  class ShopError extends Error {}
  class StockError extends ShopError {}
  class SoldOutError extends StockError {}
  let thrown: unknown;

  @Rescue('base-stock', StockError)
  @Rescue('base-range', RangeError)
  @Rescue('base-any')
  class BaseController extends Controller {}

  @Layout('shop')
  @Rescue('own-any')
  @Rescue('own-shop', ShopError, RangeError)
  class ShopController extends BaseController {
    @Get() index() {
      throw thrown;
    }
    @Get() @Rescue('action-any') guarded() {
      throw thrown;
    }
    @Get() view() {
      return { fail: throwing(thrown) };
    }
  }

  const names = [
    'base-stock',
    'base-range',
    'base-any',
    'own-any',
    'own-shop',
    'action-any',
    'error',
    'not-found',
  ];
  const files = {
    ...Object.fromEntries(names.map((name) => [`rescues/${name}.eta`, `${name} <%= it.error.status %>`])),
    'layouts/shop.eta': '[<%= content() %>]',
    'views/shop/view.eta': '<%= it.fail() %>',
  };

  it.each([
    ['takes the nearest error class', '/shop', new SoldOutError(), '[base-stock 500]'],
    ['prefers the subclass’s rule for one error class', '/shop', new RangeError(), '[own-shop 500]'],
    [
      'prefers the subclass’s catch-all, even to the application’s',
      '/shop',
      new NotFoundError(),
      '[own-any 404]',
    ],
    ['prefers any rule of the action', '/shop/guarded', new StockError(), '[action-any 500]'],
    ['catches what is not an Error', '/shop', undefined, '[own-any 500]'],
    ['matches an error thrown inside a template', '/shop/view', new StockError(), '[base-stock 500]'],
    [
      'keeps the status of an error thrown inside a template',
      '/shop/view',
      new ForbiddenError(),
      '[own-any 403]',
    ],
  ])('%s', async (_, url, error, body) => {
    thrown = error;
    const response = await (await startApp({ classes: [ShopController], files })).visitor.get(url);
    expect(response.body).toBe(body);
    expect(body).toContain(response.statusCode);
  });

  it('fails at boot if its view does not exist', async () => {
    await expect(startApp({ classes: [ShopController], files: { 'layouts/shop.eta': '' } })).rejects.toThrow(
      "@Rescue('own-any') applies to ShopController.index",
    );
  });
});

describe('the application’s rescues', () => {
  const files = {
    'layouts/default.eta': '[<%= content() %>]',
    'rescues/not-found.eta': 'lost',
    'rescues/error.eta': '<%= it.error.status %> <%= it.error.code %> <%= it.error.message %>',
  };
  class ConflictError extends RailkeepError {
    readonly code = 'E_CONFLICT';
    override readonly status = 409;
  }

  it('show not-found for a 404 and for an unknown URL', async () => {
    const { visitor } = await startAction(throwing(new NotFoundError()), { files });
    expect(await visitor.get('/act')).toMatchObject({ statusCode: 404, body: '[lost]' });
    expect(await visitor.post('/unknown')).toMatchObject({ statusCode: 404, body: '[lost]' });
  });

  it.each([
    [new BadRequestError('Pick a <date>.'), '[400 E_BAD_REQUEST Pick a &lt;date&gt;.]'],
    [new HttpError(429), '[429 E_HTTP Too Many Requests]'],
    [new Error('select * from /srv/app'), '[500 E_INTERNAL Something went wrong on our side.]'],
    [
      Object.assign(new Error('upstream'), { status: 404, statusCode: 404 }),
      '[500 E_INTERNAL Something went wrong on our side.]',
    ],
    [new ConflictError('insert into users'), expect.stringMatching(/^\[409 E_CONFLICT This conflicts/)],
  ])('show in production only what is meant for the visitor: %s', async (error, body) => {
    const { visitor } = await startAction(throwing(error), { files, mode: 'production' });
    expect(await visitor.read('/act')).toEqual(body);
  });

  it('show an unexpected error’s text while developing, and log the error', async () => {
    const { visitor, logs } = await startAction(throwing(new Error('boom')), { files, mode: 'development' });
    expect(await visitor.read('/act')).toBe('[500 E_INTERNAL boom]');
    expect(logs.filter((line) => line.level === 50)).toMatchObject([{ err: { message: 'boom' } }]);
  });

  it.each([
    ['is missing', {}],
    ['fails', { 'rescues/error.eta': '<%= it.error.a.b %>' }],
    ['has a layout that fails', { 'rescues/error.eta': '', 'layouts/default.eta': '<%= nope %>' }],
  ])('give way to a plain page when the view %s', async (_, broken) => {
    const { visitor } = await startAction(throwing(new ForbiddenError('<No>')), {
      files: broken,
      mode: 'production',
    });
    expect(await visitor.get('/act')).toMatchObject({
      statusCode: 403,
      body: expect.stringContaining('<h1>403 Forbidden</h1><p>&lt;No&gt;</p>'),
    });
  });

  it('give way to problem details for a client that asks for JSON', async () => {
    const { visitor } = await startAction(throwing(new Error('secret')), { files, mode: 'production' });
    const response = await visitor.get('/act', { accept: 'application/json' });
    expect(response.headers['content-type']).toBe('application/problem+json; charset=utf-8');
    expect(response.json()).toEqual({
      status: 500,
      title: 'Internal Server Error',
      code: 'E_INTERNAL',
      detail: 'Something went wrong on our side.',
      requestId: response.headers['x-request-id'],
    });
  });

  it('drop the failed response’s cookies and caching, and keep its other headers', async () => {
    const { visitor } = await startAction(
      ({ response }) => {
        response.setCookie('remember', 'me');
        response.header('cache-control', 'public, max-age=999');
        response.header('content-type', 'text/csv');
        response.header('retry-after', 60);
        throw new HttpError(429);
      },
      { files },
    );
    const { headers } = await visitor.get('/act');
    expect(headers).toMatchObject({
      'cache-control': 'no-store',
      'content-type': 'text/html; charset=utf-8',
      'retry-after': '60',
    });
    expect(headers).not.toHaveProperty('set-cookie');
  });
});
