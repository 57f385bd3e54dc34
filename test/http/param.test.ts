import fc from 'fast-check';
import { Controller, Get, Param, Post, SkipCsrf } from 'railkeep';
import { describe, expect, it, vi } from 'vitest';
import { defineParameter } from '../../src/http/actions/define-parameter.js';
import { startApp } from '../support/web.js';

@SkipCsrf()
class EchoController extends Controller {
  @Get('n') @Post('n') @Post('n/:n') number(@Param('n', 'integer') n: number) {
    return this.json(n);
  }
  @Post() big(@Param('n', 'bigint') n: bigint) {
    return this.json(n);
  }
  @Post() document(@Param('n', 'json') n: unknown) {
    return this.json(n);
  }
  @Get() @Post() options(
    @Param('page', 'integer', { default: 1 }) page: number,
    @Param('ids', 'integer', { list: true }) ids: number[],
    @Param('sort', 'enum', { values: ['old', 'new'], required: false }) sort?: string,
    @Param('constructor', 'string', { required: false }) inherited?: string,
  ) {
    return this.json({ page, ids, sort, inherited });
  }
}

const start = async () => (await startApp({ classes: [EchoController] })).visitor;

describe('@Param', () => {
  it('takes the route’s value, else the body’s, else the query’s', async () => {
    const visitor = await start();
    expect((await visitor.post('/echo/n/1?n=3', { n: '2' })).json()).toBe(1);
    expect((await visitor.post('/echo/n?n=3', { n: '2' })).json()).toBe(2);
    expect((await visitor.post('/echo/n?n=3')).json()).toBe(3);
  });

  it.each([
    ['', 'is required'],
    ['n=', 'is required'],
    ['n=abc', 'must be a whole number'],
    ['n=0x10', 'must be a whole number'],
    ['n=1&n=2', 'must be given only once'],
  ])('answers ?%s with a 400 that names it', async (query, problem) => {
    const response = await (await start()).get(`/echo/n?${query}`, { accept: 'application/json' });
    expect(response.json()).toMatchObject({
      status: 400,
      code: 'E_INVALID_PARAMETER',
      detail: expect.stringContaining(`The parameter "n" ${problem}`),
    });
  });

  it('has defaults, optional values and lists', async () => {
    const visitor = await start();
    expect((await visitor.get('/echo/options?page=')).json()).toEqual({ page: 1, ids: [] });
    expect((await visitor.get('/echo/options?page=2&ids=4&ids=5&sort=new')).json()).toEqual({
      page: 2,
      ids: [4, 5],
      sort: 'new',
    });
  });

  it('reads JSON by the same rules', async () => {
    const visitor = await start();
    expect((await visitor.postJson('/echo/options', { page: null, ids: [4, '5'] })).json()).toEqual({
      page: 1,
      ids: [4, 5],
    });
    expect((await visitor.postJson('/echo/document', { n: [1, { a: 'b' }] })).json()).toEqual([
      1,
      { a: 'b' },
    ]);
    expect((await visitor.postJson('/echo/n', { n: 1.5 })).statusCode).toBe(400);
    expect((await visitor.postJson('/echo/n', { n: { a: 1 } })).statusCode).toBe(400);
  });

  it('never rounds a big integer', async () => {
    const visitor = await start();
    expect((await visitor.post('/echo/big?n=9979174442646823')).json()).toBe('9979174442646823');
    expect((await visitor.postJson('/echo/big', '{"n":9979174442646823}')).statusCode).toBe(400);
  });

  it('gives no 500 for any input', async () => {
    const visitor = await start();
    const name = fc.constantFrom('page', 'ids', 'sort', 'constructor', '__proto__', '_method');
    const neverFails = fc.asyncProperty(
      name,
      fc.jsonValue(),
      fc.string({ unit: 'binary' }),
      async (key, value, text) => {
        const json = await visitor.postJson('/echo/options', `{"${key}":${JSON.stringify(value)}}`);
        const form = await visitor.post('/echo/options', `${key}=${text}&${text}`);
        expect(Math.max(json.statusCode, form.statusCode)).toBeLessThan(500);
      },
    );
    await fc.assert(neverFails, { seed: 3, numRuns: 150 });
  });

  class TypeController extends Controller {
    @Get() index(@Param('page') _page: number) {}
  }
  class DefaultController extends Controller {
    @Get() index(@Param('page', 'integer', { default: '1' }) _page: number) {}
  }
  class UnknownController extends Controller {
    @Get() index(@Param('page', 'intger' as any) _page: number) {}
  }
  class ListController extends Controller {
    @Get() index(@Param('ids', 'integer') _ids: number[]) {}
  }

  it.each([
    [TypeController, "Use 'integer' or 'float'"],
    [DefaultController, 'its default must be'],
    [UnknownController, 'parameter 1 of UnknownController.index: There is no value type "intger"'],
    [ListController, 'needs { list: true }'],
  ])('fails at boot in %o', async (type, text) => {
    await expect(startApp({ classes: [type] })).rejects.toThrow(text);
  });
});

describe('defineParameter', () => {
  it('compiles once, and reads for each request, one parameter after another', async () => {
    class Link {}
    const slow = vi.fn((_site) => async (context) => (context.bag.first = await Promise.resolve('a')));
    const next = () => (context) => `${context.bag.first}b`;
    class LinksController extends Controller {
      @Get(':id/:tab') show(@defineParameter(slow) link: Link, @defineParameter(next) text: string) {
        return this.json([link, text]);
      }
    }
    const { visitor } = await startApp({ classes: [LinksController] });
    await visitor.get('/links/1/x');
    expect(await visitor.read('/links/1/x')).toBe('["a","ab"]');
    expect(slow.mock.calls).toMatchObject([
      [{ controller: LinksController, action: 'show', index: 0, type: Link, routeParameters: ['id', 'tab'] }],
    ]);
  });
});
