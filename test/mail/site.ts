import PostalMime from 'postal-mime';
import { Controller, Get, Mailer, Param, PerRequest } from 'railkeep';
import { SMTPServer } from 'smtp-server';
import { onTestFinished } from 'vitest';
import type { AddressInfo } from 'node:net';

@PerRequest()
export class SignupsController extends Controller {
  constructor(private readonly mailer: Mailer) {
    super();
  }

  @Get()
  async index(@Param('name', 'string', { default: 'Ada' }) name: string) {
    await this.mailer.send('welcome', {
      to: { name, address: 'ada@example.test' },
      data: { name },
      attachments: [{ filename: 'terms.txt', content: 'Be kind' }],
    });
    if ('fail' in this.request.query) throw new Error('Regretted');
    return this.empty();
  }

  @Get()
  broken(@Param('why') why: string) {
    throw new Error(why);
  }
}

export const SITE = {
  classes: [SignupsController],
  files: {
    'layouts/default.eta': 'the web layout',
    'layouts/mail.eta': '<body><%= content() %><p>The team</p></body>',
    'views/mail/welcome.eta':
      "<% bag.subject = `Welcome, ${it.name}` %><h1>Hello <%= it.name %></h1><%= linkTo('Start', urlFor('signups.index')) %>",
  },
};

export const ORIGIN = 'https://example.test';

/** A real SMTP server on loopback. `refuse` gives the code with which it turns a recipient away. */
export async function startSmtp(
  refuse: (address: string) => number | undefined | Promise<undefined> = () => undefined,
) {
  const received: {
    recipients: string[];
    user: unknown;
    mail: Awaited<ReturnType<typeof PostalMime.parse>>;
  }[] = [];
  const server = new SMTPServer({
    disabledCommands: ['STARTTLS'],
    allowInsecureAuth: true,
    disableReverseLookup: true,
    closeTimeout: 100,
    onAuth: ({ username, password }, _session, done) =>
      done(password === 'p@ss' ? null : new Error('No'), { user: username }),
    onRcptTo({ address }, _session, done) {
      void Promise.resolve(refuse(address)).then((responseCode) =>
        done(responseCode ? Object.assign(new Error('Refused'), { responseCode }) : undefined),
      );
    },
    onData(stream, { envelope, user }, done) {
      const recipients = envelope.rcptTo.map(({ address }) => address);
      void stream.toArray().then(async (chunks) => {
        received.push({ recipients, user, mail: await PostalMime.parse(Buffer.concat(chunks)) });
        done();
      });
    },
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => new Promise<void>((resolve) => server.close(resolve)));
  const { port } = server.server.address() as AddressInfo;
  return { received, url: `smtp://app:p%40ss@127.0.0.1:${port}` };
}
