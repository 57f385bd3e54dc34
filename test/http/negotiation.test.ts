import type { Controller } from 'railkeep';
import { describe, expect, it } from 'vitest';
import { startAction } from '../support/web-action.js';

const files = {
  'layouts/default.eta': '[<%= content() %>]',
  'views/act/index.eta': 'page <%= it.n %>',
  'views/act/row.eta': 'row <%= it.n %>',
};

const everyFormat = (c: Controller) =>
  c.respondTo({
    html: () => ({ n: 1 }),
    fragment: () => c.renderPartial('row', { n: 1 }),
    json: async () => c.json({ n: 1 }),
    turboStream: () => c.renderPartial('row', { n: 2 }),
    'text/calendar': () => c.text('BEGIN'),
  });

describe('content negotiation', () => {
  it.each([
    [{}, '[page 1]', 'text/html'],
    [{ accept: 'text/html,application/xhtml+xml,*/*;q=0.8' }, '[page 1]', 'text/html'],
    [{ accept: 'application/json, text/plain, */*' }, '{"n":1}', 'application/json'],
    [{ accept: 'text/html;q=0.1, application/json' }, '{"n":1}', 'application/json'],
    [{ accept: 'text/calendar' }, 'BEGIN', 'text/calendar'],
    [
      { accept: 'text/vnd.turbo-stream.html, text/html, application/xhtml+xml' },
      'row 2',
      'text/vnd.turbo-stream.html',
    ],
    [{ 'turbo-frame': 'list' }, 'row 1', 'text/html'],
    [{ 'hx-request': 'true' }, 'row 1', 'text/html'],
    [{ 'hx-request': 'true', 'hx-boosted': 'true' }, '[page 1]', 'text/html'],
    [{ 'hx-request': 'true', 'hx-history-restore-request': 'true' }, '[page 1]', 'text/html'],
  ])('answers %j with %s', async (headers, body, type) => {
    const response = await (await startAction(everyFormat, { files })).visitor.get('/act', headers);
    expect([response.body, response.headers['content-type']]).toEqual([body, `${type}; charset=utf-8`]);
    expect(response.headers.vary).toMatch(/^Accept, HX-Request.*Turbo-Frame$/);
  });

  it('gives JSON to a client that sent JSON and has no preference', async () => {
    expect((await (await startAction(everyFormat, { files })).visitor.postJson('/act', {})).body).toBe(
      '{"n":1}',
    );
  });

  it('gives 406 when there is nothing that the client takes', async () => {
    const response = await (
      await startAction(everyFormat, { files })
    ).visitor.get('/act', { accept: 'image/png' });
    expect(response).toMatchObject({ statusCode: 406, body: expect.stringContaining('text/calendar') });
  });

  it('sends an error page as HTML, whatever had been chosen', async () => {
    const { visitor } = await startAction((c) => c.respondTo({ csv: () => Promise.reject(new Error('No')) }));
    expect((await visitor.get('/act')).headers['content-type']).toBe('text/html; charset=utf-8');
  });
});

describe('Turbo and htmx', () => {
  it('get 303 after a form, and 422 with the form when it is refused', async () => {
    const { visitor } = await startAction(
      (c) => ('bad' in c.request.query ? c.render('index', { n: 0 }, { status: 422 }) : c.redirect('/act')),
      { files },
    );
    for (const headers of [{ 'hx-request': 'true' }, { 'turbo-frame': 'form' }] as Record<string, string>[]) {
      expect((await visitor.submit('/act', {}, headers)).statusCode).toBe(303);
      expect(await visitor.submit('/act?bad', {}, headers)).toMatchObject({
        statusCode: 422,
        body: '[page 0]',
      });
    }
  });

  it('htmx is told to go to another site itself', async () => {
    const { visitor } = await startAction((c) => c.redirect('https://pay.test/x', { external: true }));
    expect(await visitor.submit('/act', {}, { 'hx-request': 'true' })).toMatchObject({
      statusCode: 204,
      headers: { 'hx-redirect': 'https://pay.test/x' },
    });
  });

  it('a partial leaves the flash for the next whole page', async () => {
    const { visitor } = await startAction(
      (c) => {
        if (c.request.method === 'POST') c.flash.set('message', 'Saved');
        return 'page' in c.request.query
          ? c.text(c.flash.get('message') ?? '')
          : c.renderPartial('row', { n: 1 });
      },
      { files },
    );
    await visitor.submit('/act');
    await visitor.get('/act', { 'hx-request': 'true' });
    expect(await visitor.read('/act?page')).toBe('Saved');
  });
});
