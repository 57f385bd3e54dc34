import { Logger, Mailer, type MailConfig } from 'railkeep';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { ErrorReports } from '../../src/mail/error-reports.js';
import { SECRET } from '../support/command.js';
import { bootForTest } from '../support/web-boot.js';
import { gate } from '../support/web.js';
import { ORIGIN, SITE, startSmtp } from './site.js';

function production(mail: MailConfig | undefined) {
  vi.stubEnv('APP_SECRET', SECRET);
  vi.stubEnv('SMTP_URL', '');
  onTestFinished(() => void vi.unstubAllEnvs());
  return bootForTest({
    ...SITE,
    mode: 'production',
    config: { origin: ORIGIN, mail: mail && { from: 'site@example.test', ...mail } },
  });
}

const failures = (logs: any[]) => logs.filter(({ msg }) => msg === 'A mail could not be delivered');

describe('over SMTP', () => {
  it('a mail arrives whole, and a user’s text adds no header or recipient', async () => {
    const { url, received } = await startSmtp();
    const app = await production({ url });
    const name = 'Zoë\r\nBcc: spy@example.test';
    await app.newVisitor().get(`/signups?${new URLSearchParams({ name })}`);
    await app.close();
    expect(received).toMatchObject([
      {
        user: 'app',
        recipients: ['ada@example.test'],
        mail: {
          to: [{ name: 'Zoë Bcc: spy@example.test', address: 'ada@example.test' }],
          subject: 'Welcome, Zoë Bcc: spy@example.test',
          html: expect.stringContaining('<h1>Hello Zoë'),
          text: expect.stringContaining('Start <https://example.test/signups>'),
          attachments: [{ filename: 'terms.txt', mimeType: 'text/plain' }],
        },
      },
    ]);
  });

  it('no request waits for a slow server, but shutdown does', async () => {
    const slow = gate();
    const { url, received } = await startSmtp(() => slow.pass().then(() => undefined));
    const app = await production({ url });
    expect((await app.newVisitor().get('/signups')).statusCode).toBe(204);
    await slow.reached;
    const closing = app.close();
    slow.open();
    await closing;
    expect(received).toHaveLength(1);
  });

  it('a passing refusal is tried again, and a lasting or partial one is logged', async () => {
    const attempts: string[] = [];
    const { url, received } = await startSmtp((address) => {
      const isFirst = !attempts.includes(address);
      attempts.push(address);
      if (address.startsWith('gone')) return 550;
      return address.startsWith('busy') && isFirst ? 451 : undefined;
    });
    const app = await production({ url });
    for (const to of [
      'busy@example.test',
      'gone@example.test',
      ['gone2@example.test', 'here@example.test'],
    ]) {
      await app.resolve(Mailer).send('welcome', { to, data: { name: 'A' } });
    }
    await app.close();
    expect(received.flatMap(({ recipients }) => recipients).sort()).toEqual([
      'busy@example.test',
      'here@example.test',
    ]);
    expect(attempts.filter((address) => address === 'gone@example.test')).toHaveLength(1);
    expect(
      failures(app.logs)
        .map(({ err }) => String(err.code))
        .sort(),
    ).toEqual(['EENVELOPE', 'E_MAIL_REFUSED']);
    expect(JSON.stringify(app.logs)).not.toMatch(/p(@|%40)ss|Hello/);
  });

  it('production refuses mail settings with no server, or with a malformed URL', async () => {
    await expect(production({})).rejects.toThrow('Set SMTP_URL');
    await expect(production({ url: 'mail.example.test:25' })).rejects.toThrow('must be like smtps://');
  });

  it('production with no mail settings boots, and fails loudly when asked to send', async () => {
    const app = await production(undefined);
    expect((await app.newVisitor().get('/signups')).statusCode).toBe(500);
    expect(JSON.stringify(app.logs)).toContain('Set SMTP_URL');
  });
});

describe('logged errors', () => {
  it('are mailed to the operator: the first at once, and the rest together', async () => {
    const { url, received } = await startSmtp();
    const app = await production({ url, errorsTo: 'ops@example.test' });
    for (const url of [
      '/nowhere',
      '/signups/broken?why=First',
      ...Array(30).fill('/signups/broken?why=Again'),
    ]) {
      await app.newVisitor().get(url);
    }
    app.resolve(Logger).error({ card: '4111' }, 'By hand');
    await vi.waitFor(() => expect(received).toHaveLength(1), 10_000);
    await app.close();
    const [first, digest] = received.map(({ mail }) => mail);
    expect(received).toHaveLength(2);
    expect(first).toMatchObject({
      subject: expect.stringMatching(/\] First$/),
      text: expect.stringContaining('SignupsController.broken'),
    });
    expect(digest!.subject).toMatch(/31 errors, first: Again$/);
    expect(digest!.text).toMatch(/30 times[^]*By hand/);
    expect(digest!.text).not.toContain('4111');
  });

  it('call for no further mail when their own cannot be delivered', async () => {
    const refuse = vi.fn(() => 550);
    const app = await production({
      url: (await startSmtp(refuse)).url,
      errorsTo: 'ops@example.test',
      errorIntervalMs: 1,
    });
    await app.newVisitor().get('/signups/broken?why=First');
    await app.close();
    expect(refuse).toHaveBeenCalledOnce();
    expect(failures(app.logs)).toMatchObject([{ level: 40 }]);
  });

  it('give at most one mail in each interval, of bounded size', () => {
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    const send = vi.fn();
    const reports = new ErrorReports(1000, send);
    for (let ms = 0; ms < 2500; ms += 10) {
      reports.watch(JSON.stringify({ level: 50, time: ms, msg: `Fault ${ms}` }));
      vi.advanceTimersByTime(10);
    }
    vi.advanceTimersByTime(60_000);
    expect(send).toHaveBeenCalledTimes(4);
    expect(send.mock.calls[2]![1]).toContain('80 more are in the log.');
  });
});
