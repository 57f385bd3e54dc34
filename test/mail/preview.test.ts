import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { SECRET } from '../support/command.js';
import { bootForTest } from '../support/web-boot.js';
import { SITE } from './site.js';

describe('the mail preview', () => {
  it('shows development’s mail, as text and in a sandbox, with its attachments, and only on this machine', async () => {
    const app = await bootForTest({ ...SITE, mode: 'development' });
    const visitor = app.newVisitor();
    expect(await visitor.read('/_railkeep/mail')).toContain('No mail yet');
    await visitor.get('/signups?name=First');
    await visitor.get('/signups?name=%3Cscript%3E');

    const page = await visitor.read('/_railkeep/mail');
    expect(page).toContain('<h2>Welcome, &lt;script&gt;</h2>');
    expect(page).toMatch(/sandbox="[^"]*"\s+srcdoc="&lt;body&gt;/);
    expect(page).toContain('http://localhost:3000/signups');
    const path = /\/_railkeep\S+/.exec(
      app.logs.find(({ msg }) => msg.startsWith('A mail is waiting')).msg,
    )![0];
    expect(await visitor.read(path)).toContain('<h2>Welcome, First</h2>');
    expect(await visitor.read(`${path}/0`)).toBe('Be kind');

    expect((await visitor.get('/_railkeep/mail/gone')).statusCode).toBe(404);
    expect((await visitor.get(path, { host: 'rebound.test' })).statusCode).toBe(403);
    expect((await app.web.fastify.inject({ url: path, remoteAddress: '192.0.2.1' })).statusCode).toBe(403);
  });

  it('does not exist in production', async () => {
    vi.stubEnv('APP_SECRET', SECRET);
    onTestFinished(() => void vi.unstubAllEnvs());
    const app = await bootForTest({ ...SITE, mode: 'production', config: { mail: { deliver: false } } });
    expect((await app.newVisitor().get('/_railkeep/mail')).statusCode).toBe(404);
  });
});
