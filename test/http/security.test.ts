import { Controller, Get, Post } from 'railkeep';
import { describe, expect, it } from 'vitest';
import { startAction, startActions } from '../support/web-action.js';
import { startPage } from '../support/web-views.js';
import { startApp } from '../support/web.js';

describe('the CSRF check', () => {
  const start = () => startActions({ save: () => {}, login: ({ session }) => session.renew() });

  it('takes a token from the form or a header, and masks each differently', async () => {
    const { visitor } = await start();
    const [first, second] = [await visitor.token(), await visitor.token()];
    expect(first).not.toBe(second);
    expect((await visitor.post('/act?save', { _csrf: first })).statusCode).toBe(204);
    expect((await visitor.post('/act?save', {}, { 'x-csrf-token': second })).statusCode).toBe(204);
  });

  it('refuses a token that is missing, malformed, in the URL, or another visitor’s', async () => {
    const { visitor, newVisitor } = await start();
    const token = await visitor.token();
    const responses = [
      await visitor.post('/act?save'),
      await visitor.post('/act?save', { _csrf: '' }),
      await visitor.post('/act?save', { _csrf: token.slice(4) }),
      await visitor.post(`/act?save&_csrf=${token}`),
      await visitor.post('/act?save', { _csrf: await newVisitor().token() }),
      await newVisitor().post('/act?save', { _csrf: token }),
      await visitor.send('POST', '/act?save', { 'content-type': 'application/json' }, '{"_csrf":{"a":1}}'),
    ];
    expect(responses.map(({ statusCode }) => statusCode)).toEqual(responses.map(() => 403));
  });

  it('refuses a token from before the session was renewed', async () => {
    const { visitor } = await start();
    const _csrf = await visitor.token();
    await visitor.submit('/act?login');
    expect((await visitor.post('/act?save', { _csrf })).statusCode).toBe(403);
    expect((await visitor.submit('/act?save')).statusCode).toBe(204);
  });

  it('does not let another site’s post replace the session through the error page', async () => {
    const { visitor } = await startAction(() => {}, { files: { 'rescues/error.eta': '<%= csrfToken() %>' } });
    const forged = await visitor.post('/act', {}, { 'sec-fetch-site': 'cross-site' });
    expect(forged).toMatchObject({ statusCode: 403, cookies: [] });
    expect((await visitor.post('/act', {}, { 'sec-fetch-site': 'same-origin' })).cookies).toHaveLength(1);
  });

  it.each([
    [{ 'sec-fetch-site': 'cross-site' }, 403],
    [{ 'sec-fetch-site': 'same-site' }, 403],
    [{ origin: 'https://evil.test' }, 403],
    [{ origin: 'https://app.test:8443' }, 403],
    [{ origin: 'null' }, 403],
    [{ origin: 'https://app.test' }, 204],
    [{ 'sec-fetch-site': 'same-origin', origin: 'https://public-name.test' }, 204],
  ])('answers a good token from %j with %i', async (headers, status) => {
    const { visitor } = await start();
    expect((await visitor.submit('/act?save', {}, { host: 'app.test', ...headers })).statusCode).toBe(status);
  });
});

describe('security headers', () => {
  it.each(['/act', '/app.css', '/missing', '/up'])('are on %s', async (url) => {
    const { visitor } = await startAction((c) => c.empty(), { files: { 'public/app.css': '' } });
    expect((await visitor.get(url)).headers).toMatchObject({
      'content-security-policy':
        "script-src 'self'; object-src 'none'; base-uri 'self'; frame-ancestors 'self'",
      'referrer-policy': 'strict-origin-when-cross-origin',
      'x-content-type-options': 'nosniff',
      'x-frame-options': 'SAMEORIGIN',
    });
  });

  it('allow the scripts that carry the request’s nonce', async () => {
    const { visitor } = await startPage('<%= cspNonce() %>');
    const { body, headers } = await visitor.get('/pages');
    expect(headers['content-security-policy']).toContain(`script-src 'nonce-${body}' 'self';`);
    expect(await visitor.read('/pages')).not.toBe(body);
  });

  it.each([
    ['production', 'https', true],
    ['production', 'http', false],
    ['development', 'https', false],
  ] as const)('in %s over %s have HSTS: %s', async (mode, protocol, expected) => {
    const { headers } = await (
      await startApp({ mode })
    ).visitor.get('/up', { 'x-forwarded-proto': protocol });
    expect('strict-transport-security' in headers).toBe(expected);
  });

  it('can be replaced and removed', async () => {
    const settings = { headers: { 'X-Frame-Options': false as const, 'Referrer-Policy': 'same-origin' } };
    const { headers } = await (await startApp({ settings })).visitor.get('/up');
    expect(headers['referrer-policy']).toBe('same-origin');
    expect(headers).not.toHaveProperty('x-frame-options');
  });
});

describe('the log', () => {
  it('has one line for a request, and never a cookie, token, query or body', async () => {
    class ResetController extends Controller {
      @Post(':token') save() {
        return this.empty();
      }
      @Get() index() {
        throw new Error('boom');
      }
    }
    const { visitor, logs } = await startApp({ classes: [ResetController] });
    const _csrf = await visitor.token();
    logs.length = 0;
    await visitor.post('/reset/hunter2', { _csrf, password: 'hunter2' });
    expect(logs).toMatchObject([{ method: 'POST', path: '/reset/:token', status: 204 }]);

    await visitor.get('/reset?key=hunter2', { authorization: 'Bearer hunter2' });
    await visitor.get('/missing?key=hunter2');
    await visitor.postJson('/reset/a', 'hunter2');
    for (const secret of ['hunter2', _csrf, ...visitor.cookies.values()]) {
      expect(JSON.stringify(logs)).not.toContain(secret);
    }
  });
});
